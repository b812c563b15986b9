import os

from django.core.wsgi import get_wsgi_application

from taram_site.bodies import with_length

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "taram_site.settings")
application = with_length(get_wsgi_application())
