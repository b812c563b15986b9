from django.conf import settings
from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, URLResolver, include, path

from taram_site.accounts.views import administration, profile, signin

app_name = "accounts"
urlpatterns: list[URLPattern | URLResolver] = [
    path("login/", signin.SignIn.as_view(), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", signin.ChangePassword.as_view(), name="password_change"),
    path("password/reset/", signin.reset_password, name="password_reset"),
    path("password/set/<uidb64>/<token>/", signin.SetPassword.as_view(), name="password_set"),
    path("profile/", profile.profile, name="profile"),
    path("tokens/<int:pk>/revoke/", profile.revoke, name="token_revoke"),
    path("people/", administration.people, name="people"),
    path("people/new/", administration.add_person, name="person_add"),
    path("people/<int:pk>/", administration.person, name="person"),
    path("people/<int:pk>/password-link/", administration.password_link, name="password_link"),
    path("organizations/new/", administration.organization, name="organization_add"),
    path("organizations/<int:pk>/", administration.organization, name="organization"),
]
if settings.OIDC_RP_CLIENT_ID:
    urlpatterns.append(path("sso/", include("taram_site.accounts.oidc")))
