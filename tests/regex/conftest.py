from tests.regex.projects import project  # noqa: F401
