"""The pronouns, and the forms that no ending gives.

Whitaker's program builds these in code, so its data has no usable headwords for them.
"""

from collections.abc import Iterator
from typing import NamedTuple

from dl.language.latin.paradigms import Ending, Paradigm, Paradigms, StemClass, merged
from dl.language.morphology import describe


class Pronoun(NamedTuple):
    """A pronoun that is declined by some variants of one of Whitaker's classes."""

    heading: str
    meaning: str
    stems: tuple[str, str]
    declension: int
    variants: tuple[int, ...]
    suffixes: tuple[str, ...] = ("",)

    def paradigm(self, paradigms: Paradigms, stem_number: int) -> Paradigm:
        """The endings of one of its two stems, with the suffix joined to them."""
        return merged(
            each._replace(key=key)
            for variant in self.variants
            for each in paradigms.of(StemClass("PRON", self.declension, variant, stem_number))
            for suffix in self.suffixes
            for key in _joined(each.key, suffix)
        )


def _joined(ending: str, suffix: str) -> Iterator[str]:
    yield ending + suffix
    if ending.endswith("m") and suffix.startswith("d"):
        yield ending[:-1] + "n" + suffix  # quendam
    if ending == "id" and suffix.startswith("qu"):
        yield "ic" + suffix  # quicquam


_QU = ("qu", "cu")
_QUI = (1, 4, 7, 8)
_QUIS = (2, 4, 6, 8, 9)
_BOTH = (1, 2, 4, 6, 7, 8)

PRONOUNS = (
    Pronoun("qui, quae, quod", "who, which, that; which?", _QU, 1, _QUI),
    Pronoun("quis, quid", "who?, what?; anyone, anything", _QU, 1, _QUIS),
    Pronoun(
        "aliquis, aliquid", "someone, something; some", ("aliqu", "alicu"), 1, (1, 2, 3, 6, 7, 9)
    ),
    Pronoun("ecquis, ecquid", "is there anyone who?; any?", ("ecqu", "eccu"), 1, (3, 9, *_BOTH)),
    Pronoun("quidam, quaedam, quoddam", "a certain one, someone", _QU, 1, (6, *_QUI), ("dam",)),
    Pronoun("quisque, quaeque, quodque", "each, every", _QU, 1, _BOTH[1:], ("que",)),
    Pronoun("quisquam, quicquam", "anyone, anything", _QU, 1, (2, 6), ("quam",)),
    Pronoun("quispiam, quaepiam, quodpiam", "someone, anyone", _QU, 1, _BOTH, ("piam",)),
    Pronoun("quisnam, quaenam, quidnam", "who, then?; what, then?", _QU, 1, _BOTH, ("nam",)),
    Pronoun("quivis, quaevis, quodvis", "anyone you like", _QU, 1, (6, *_QUI), ("uis",)),
    Pronoun(
        "quilibet, quaelibet, quodlibet", "anyone you like", _QU, 1, (6, *_QUI), ("libet", "lubet")
    ),
    Pronoun(
        "quicumque, quaecumque, quodcumque", "whoever, whatever", _QU, 1, _QUI, ("cumque", "cunque")
    ),
    Pronoun("hic, haec, hoc", "this; he, she, it", ("h", "hu"), 3, (1,)),
    Pronoun("is, ea, id", "he, she, it; this, that", ("i", "e"), 4, (1,)),
    Pronoun("idem, eadem, idem", "the same", ("i", "e"), 4, (2,), ("dem",)),
    Pronoun("ille, illa, illud", "that; he, she, it", ("ill", "ill"), 6, (1,)),
    Pronoun("iste, ista, istud", "that, that of yours", ("ist", "ist"), 6, (1,)),
    Pronoun("ipse, ipsa, ipsum", "himself, herself, itself; the very", ("ips", "ips"), 6, (2,)),
    Pronoun("ego, mei", "I, me", ("ego", "m"), 5, (1,), ("", "met")),
    Pronoun("tu, tui", "you (one person)", ("tu", "t"), 5, (2,)),
    Pronoun("nos, nostrum", "we, us", ("n", "nostr"), 5, (3,), ("", "met")),
    Pronoun("vos, vestrum", "you (more than one)", ("v", "vestr"), 5, (3,), ("", "met")),
    Pronoun(
        "sui, sibi, se", "himself, herself, itself, themselves", ("", "s"), 5, (4,), ("", "met")
    ),
)

WHOLE_WORDS = {
    ("quisquis", "pronoun"): ("quisquis, quidquid", "whoever, whatever"),
    ("unusquisque", "pronoun"): ("unusquisque, unaquaeque, unumquodque", "each one"),
    ("uterque", "pronoun"): ("uterque, utraque, utrumque", "each of two, both"),
}
"""The heading and meaning of the lemmas below that Whitaker has no entry for."""

_FORMS = """
quisquis pronoun: quisquis nominative singular; quidquid/quicquid nominative-or-accusative singular
  neuter; quemquem accusative singular; quoquo ablative singular; quaqua ablative singular feminine
unusquisque pronoun: unusquisque nominative singular masculine; unaquaeque nominative singular
  feminine; unumquodque/unumquidque nominative-or-accusative singular neuter; uniuscuiusque genitive
  singular; unicuique dative singular; unumquemque accusative singular masculine; unamquamque
  accusative singular feminine; unoquoque ablative singular; unaquaque ablative singular feminine
uterque pronoun: uterque nominative singular masculine; utraque nominative-or-ablative singular
  feminine; utraque nominative-or-accusative plural neuter; utrumque accusative singular; utrumque
  nominative singular neuter; utramque accusative singular feminine; utriusque genitive singular;
  utrique dative singular; utrique nominative plural masculine; utroque ablative singular; utraeque
  nominative plural feminine; utrorumque genitive plural; utrisque dative-or-ablative plural;
  utrosque accusative plural masculine; utrasque accusative plural feminine
ego pronoun: mecum ablative singular +cum
tu pronoun: tecum ablative singular +cum; tute nominative singular
quis pronoun: qua nominative singular feminine
sui pronoun: secum ablative +cum
nos pronoun: nobiscum ablative plural +cum
vos pronoun: vobiscum ablative plural +cum
qui pronoun: quocum/quicum ablative singular +cum; quacum ablative singular feminine +cum;
  quibuscum ablative plural +cum; quoi dative singular; quoius genitive singular
ipse pronoun: ipsa ablative singular feminine
idem pronoun: idem nominative plural masculine
hic pronoun: hisce dative-or-ablative plural; huiusce genitive singular; hosce accusative plural
  masculine; hasce accusative plural feminine
iste pronoun: istuc nominative-or-accusative singular neuter; istaec nominative singular feminine;
  ista ablative singular feminine
ille pronoun: olli dative singular; olli nominative plural masculine; ollis dative plural;
  illa ablative singular feminine
deus noun: di/dii nominative-or-vocative plural; dis/diis dative-or-ablative plural
bos noun: boum genitive plural; bobus/bubus dative-or-ablative plural
meus adjective: mi vocative singular masculine
volo verb: vis 2nd singular present active indicative; vult/volt 3rd singular present active
  indicative; vultis/voltis 2nd plural present active indicative
malo verb: mavis 2nd singular present active indicative; mavult/mavolt 3rd singular present active
  indicative; mavultis 2nd plural present active indicative
memini verb: memento 2nd singular imperative; mementote 2nd plural imperative
absum verb: afore future active infinitive; aforet 3rd singular imperfect active subjunctive
"""


def irregular_forms() -> Iterator[tuple[str, str, str, Paradigm]]:
    """Each form's lemma, part of speech, spelling, and its parse as a paradigm of one ending."""
    for line in _FORMS.replace("\n  ", " ").strip().split("\n"):
        head, _, forms = line.partition(": ")
        lemma, word_class = head.split()
        for form in forms.split("; "):
            spellings, *features = form.split()
            named = (each.replace("-", " ").replace("+", "with -") for each in features)
            ending = Ending("", describe(word_class, named), 0.03)
            for spelling in spellings.split("/"):
                yield lemma, word_class, spelling, (ending,)
