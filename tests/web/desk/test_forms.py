"""The pages as a browser without scripts uses them."""

import pytest
from lxml import html

from dl.library.admin.jobs import Jobs


@pytest.fixture
def submit(guarded, unlimited, credential, run, write, diary, mapping, tmp_path):
    """Fill in a page's form as it stands, but for some fields, and wait for any job."""
    run("mapping", "add", write("log.toml", mapping))
    run("add", write("log.xml", diary.replace("Harbour Log", "Log &lt;b>")))
    guarded.post("/desk/sign-in", data={"credential": credential})

    def submitted(address, action, **changed):
        page = html.fromstring(guarded.get(address).text)
        assert not page.xpath("//h1/b")
        form = next(form for form in page.forms if form.action.endswith(action))
        response = guarded.post(form.action, data=dict(form.form_values()) | changed)
        jobs = Jobs(tmp_path / "library")
        assert all(jobs.awaited(job.id, 60).state == "done" for job in jobs.latest(1))
        return response

    return submitted


def test_a_record_keeps_only_what_was_changed(submit, desk):
    submit("/desk/records/log-b", "/log-b", licence="CC0\r\n")
    properties = desk("GET", "records/log-b").json["properties"]
    assert {name: p["values"] for name, p in properties.items() if p["edited"]} == {
        "licence": ["CC0"]
    }


def test_a_faulty_text_comes_back_with_its_line(submit):
    response = submit("/desk/layouts", "/layouts", name="own", layout="</textarea>\r\n{% if %}")
    page = html.fromstring(response.text)
    assert (response.status_code, page.xpath("//@data-line")) == (400, ["2"])
    assert page.findtext(".//textarea").strip() == "</textarea>\n{% if %}"


def test_a_revision_is_restored_from_the_editor(submit, run, write, mapping):
    run("mapping", "add", write("log.toml", f"# second\n{mapping}"))
    submit("/desk/mappings/log", "/restore", revision="1")
    assert run("mapping", "show", "log").stdout == mapping


def test_a_version_is_removed_from_its_audit(submit, guarded, library):
    response = submit("/desk/documents/log-b", "/remove")
    assert "Done" in guarded.get(response.location).text
    assert library.versions() == []
