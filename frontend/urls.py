from django.contrib.auth import views as auth
from django.urls import path, register_converter
from django.urls.converters import StringConverter

from frontend.views import calculator, events, jobs, stations, tokens, units
from units.api.fleet import STATION_CODE


class StationCode(StringConverter):
    regex = STATION_CODE


register_converter(StationCode, "station")

urlpatterns = [
    path("", stations.stations, name="stations"),
    path("login/", auth.LoginView.as_view(), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("load-station/", stations.load, name="load-station"),
    path("stations/<station:code>/", stations.station, name="station"),
    path("stations/<station:code>/file/", stations.export, name="station-file"),
    path("stations/<station:code>/upload/", jobs.upload, name="upload"),
    path("stations/<station:code>/backlog/", stations.backlog, name="backlog"),
    path("stations/<station:code>/recompute/", stations.recompute, name="recompute"),
    path("units/<int:unit_id>/", units.unit, name="unit"),
    path("units/<int:unit_id>/charts/", units.charts, name="unit-charts"),
    path("units/<int:unit_id>/calculator/", calculator.calculator, name="unit-calculator"),
    path("units/<int:unit_id>/events/", events.add, name="add-event"),
    path("units/<int:unit_id>/events/<int:event_id>/delete/", events.delete, name="delete-event"),
    path("calculator/", calculator.choose, name="calculator"),
    path("jobs/", jobs.jobs, name="jobs"),
    path("jobs/<int:job_id>/", jobs.job, name="job"),
    path("tokens/", tokens.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", tokens.revoke, name="revoke-token"),
]
