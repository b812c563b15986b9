from tests.support.browser import *  # noqa: F403
from tests.support.database import *  # noqa: F403
from tests.support.installation import install  # noqa: F401
from tests.support.jobs import *  # noqa: F403
from tests.support.pace import *  # noqa: F403
from tests.support.people import *  # noqa: F403
