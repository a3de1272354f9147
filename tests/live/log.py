"""Finding what is wrong in a Home Assistant log."""

import re

RECORD_START = re.compile(r"^(?=\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)", re.MULTILINE)
ERROR = re.compile(r"\S+ \S+ (ERROR|CRITICAL) ")
COMPLAINT = re.compile(
    r"deprecat|blocking call|stop working|Detected (that|code)|never awaited"
    r"|bug report|report (it|this)|Traceback",
    re.IGNORECASE,
)


def find_problems(log: str, domain: str) -> list[str]:
    """Return the errors, deprecations and blocking calls that name the domain."""
    return [
        record.rstrip()
        for record in RECORD_START.split(log)
        if domain in record and (ERROR.match(record) or COMPLAINT.search(record))
    ]
