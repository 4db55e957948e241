"""Pages that ask a question and wait for its job, through Django's test client."""

import re

from tests.support.work import run_jobs


def text_of(response):
    assert response.status_code == 200
    return " ".join(
        re.sub(r"<script.*?</script>|<[^>]+>", " ", response.content.decode(), flags=re.S).split()
    )


def form_data(form):
    return {field.name: field.value() for field in form if field.value() not in (None, False)}


def submit(pages, address, **changes):
    """Send the form as the page fills it in, with these changes, and return the page of its result."""
    data = form_data(pages.get(address).context["form"]) | changes
    response = pages.post(address.split("?")[0], data)
    if response.status_code != 302:
        return response
    assert "Waiting for a worker" in text_of(pages.get(response.url))
    run_jobs()
    return pages.get(response.url)
