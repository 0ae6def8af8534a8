import pytest
from lxml import html


@pytest.fixture
def settings(library, tmp_path):
    """Write a file of the site, by default its site.toml."""

    def write(content, name="site.toml"):
        path = tmp_path / "library" / name
        path.parent.mkdir(exist_ok=True, parents=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)

    return write


@pytest.fixture
def signed_in(guarded, credential):
    guarded.post("/desk/sign-in", data={"credential": credential})
    return guarded


@pytest.fixture
def submit(signed_in):
    """Post a page's last form as it stands, but for some fields."""

    def post(address, **changed):
        form = html.fromstring(signed_in.get(address).text).forms[-1]
        data = {}
        for name, value in form.form_values():
            data.setdefault(name, []).append(value)
        return signed_in.post(form.action, data=data | changed)

    return post
