import io

import pytest

from taram_site.bodies import with_length


class Endless:
    def read(self, size):
        return b"x" * size


class Broken:
    def read(self, size):
        raise ValueError("no chunk size")


def answer(stream, terminated=True):
    def application(environ, start_response):
        start_response("200 OK", [])
        return [environ["wsgi.input"].read(int(environ["CONTENT_LENGTH"]))]

    environ = {"HTTP_TRANSFER_ENCODING": "Chunked", "wsgi.input": stream}
    statuses = []
    [body] = with_length(application)(
        environ | {"wsgi.input_terminated": terminated}, lambda status, _: statuses.append(status)
    )
    return int(statuses[0][:3]), body


def test_reading_stops_one_byte_past_the_limit(settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 10
    assert answer(io.BytesIO(b"short")) == (200, b"short")
    assert answer(Endless()) == (200, b"x" * 11)


@pytest.mark.parametrize(
    ("stream", "terminated", "status"), [(Broken(), True, 400), (Endless(), False, 411)]
)
def test_a_body_with_no_proper_end_is_refused(stream, terminated, status):
    assert answer(stream, terminated)[0] == status
