import pytest


@pytest.fixture(scope="module")
def user_dir(request, tmp_path_factory):
    """A config folder that holds the test module's `USER_FILES`."""
    folder = tmp_path_factory.mktemp("conf")
    for name, text in request.module.USER_FILES.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return str(folder)
