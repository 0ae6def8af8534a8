"""Corrections at the desk: “Replace this file”, removing one file, and uploads that replace."""

import io

import pytest

from dl.library.admin import desk as desk_jobs
from dl.library.admin.uploads import UploadBatch, upload
from dl.model.errors import RequestError
from tests.documents import messages
from tests.library.ingest.test_lasting_ids import poem


def sent(context, files):
    streams = [(name, io.BytesIO(content.encode())) for name, content in files.items()]
    return UploadBatch.received(context.folder, streams).name


def send(context, files, folder="", replace=False):
    return upload(context, sent(context, files), folder, "", replace, False, None)


def test_an_upload_replaces_a_file_that_first_came_in_a_batch(context, library, text):
    send(context, {"a.xml": poem("Alpha", "one"), "b.xml": poem("Beta", "tow")})
    send(context, {"b.xml": poem("Beta", "two")}, replace=True)
    assert (library.versions(), text("Beta 1.1")) == (["alpha", "beta"], "two")


def test_a_replacement_that_could_mean_two_files_is_refused(context, text):
    send(context, {"b.xml": poem("Alpha", "one")}, folder="first")
    send(context, {"b.xml": poem("Beta", "tow")}, folder="second")
    with pytest.raises(RequestError, match="several earlier uploads"):
        send(context, {"b.xml": poem("Beta", "two")}, replace=True)
    assert (text("Alpha 1.1"), text("Beta 1.1")) == ("one", "tow")


def test_replacing_a_file_keeps_its_ids_and_never_writes_to_its_folder(
    context, library, write, text
):
    path = write("a.xml", poem("Alpah", "one"))
    library.add(path)

    def replace(content):
        return desk_jobs.replace_file(
            context, sent(context, {"x": content}), str(path), False, None
        )

    assert replace("<TEI>").refused
    assert text("Alpah 1.1") == "one"
    assert "correct that too" in messages(replace(poem("Alpha", "two")))
    assert (library.versions(), text("Alpha 1.1")) == (["alpah"], "two")
    assert path.read_text() == poem("Alpah", "one")
