from django.contrib.auth import views as auth
from django.urls import path
from django.views.generic import TemplateView

app_name = "accounts"
urlpatterns = [
    path("login/", auth.LoginView.as_view(), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("profile/", TemplateView.as_view(template_name="base.html"), name="profile"),
    path("people/", TemplateView.as_view(template_name="base.html"), name="people"),
]
