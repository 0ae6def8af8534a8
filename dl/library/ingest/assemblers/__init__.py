"""Documents that are made of several files, or whose delivery copy has to be written anew."""

from typing import Protocol

from dl.library.ingest.assemblers import coupled, distributed, edited, pages
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.input_files import InputFiles
from dl.structure.source.files import Files
from dl.structure.source.read import Source, read_source


class Assembler(Protocol):
    NAME: str

    def gather(self, jobs: list[InputDocument]) -> list[InputDocument]:
        """The jobs, with those that belong together made one."""

    def assemble(self, job: InputDocument, files: Files) -> Source:
        """Every file that is read through `files` is stored, and is there again for a reindex."""


_ASSEMBLERS: tuple[Assembler, ...] = (pages, coupled, distributed)


def gather(jobs: list[InputDocument]) -> list[InputDocument]:
    for assembler in _ASSEMBLERS:
        jobs = assembler.gather(jobs)
    return jobs


def assemble(job: InputDocument, files: InputFiles) -> Source:
    if job.edited:
        return edited.assemble(job, job.edited, files)
    for assembler in _ASSEMBLERS:
        if (pages.NAME if pages.has_pages(job.assembler) else job.assembler) == assembler.NAME:
            return assembler.assemble(job, files)
    return read_source(job.path, files)
