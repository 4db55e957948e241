from django.contrib.auth import views as auth
from django.urls import URLPattern, path, register_converter
from django.urls.converters import StringConverter

from frontend.preferences import preferences
from frontend.views import (
    accounts,
    alerts,
    analyses,
    calculator,
    comparison,
    condition,
    entries,
    hindsight,
    imports,
    jobs,
    openid,
    passports,
    reports,
    setup,
    stations,
    studies,
    tokens,
    units,
)
from units.api.fleet import STATION_CODE
from units.storage.entries import KINDS, EntryKind


class StationCode(StringConverter):
    regex = STATION_CODE


register_converter(StationCode, "station")


def _entry_routes(kind: EntryKind) -> list[URLPattern]:
    base = f"units/<int:unit_id>/{kind.field.replace('_', '-')}"
    return [
        path(f"{base}/", entries.add, {"kind": kind}, name=f"add-{kind.field}"),
        path(f"{base}/<int:entry_id>/delete/", entries.delete, {"kind": kind}, name=f"delete-{kind.field}"),
    ]


urlpatterns = [
    path("", stations.stations, name="stations"),
    path("login/", accounts.LoginView.as_view(), name="login"),
    path("login/oidc/", openid.start, name="oidc"),
    path("login/oidc/callback/", openid.callback, name="oidc-callback"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("load-station/", stations.load, name="load-station"),
    path("stations/<station:code>/", stations.station, name="station"),
    path("stations/<station:code>/file/", stations.export, name="station-file"),
    path("stations/<station:code>/upload/", imports.upload, name="upload"),
    path("stations/<station:code>/backlog/", stations.backlog, name="backlog"),
    path("stations/<station:code>/recompute/", stations.recompute, name="recompute"),
    *(
        path(f"stations/<station:code>/{slug}/", studies.ask, {"kind": kind}, name=f"ask-{kind}")
        for kind, slug in studies.ADDRESSES.items()
    ),
    path("stations/<station:code>/studies/", studies.studies, name="studies"),
    path("stations/<station:code>/hindsight/", hindsight.hindsight, name="hindsight"),
    *(
        path(
            f"stations/<station:code>/passport/{kind}/",
            passports.enter,
            {"kind": kind},
            name=f"passport-{kind}",
        )
        for kind in passports.FORMS
    ),
    path("passports/<int:version_id>/", passports.version, name="passport"),
    path("load-gaslib/", stations.gaslib, name="load-gaslib"),
    path("imports/<int:import_id>/", imports.preview, name="import"),
    path("imports/<int:import_id>/again/", imports.again, name="import-again"),
    path("imports/<int:import_id>/undo/", imports.undo, name="import-undo"),
    path("studies/<int:study_id>/", studies.study, name="study"),
    path("studies/<int:study_id>/without/", studies.without, name="study-without"),
    path("units/<int:unit_id>/", units.unit, name="unit"),
    path("units/<int:unit_id>/charts/", units.charts, name="unit-charts"),
    path("units/<int:unit_id>/calculator/", calculator.calculator, name="unit-calculator"),
    path("units/<int:unit_id>/baseline/", entries.baseline, name="baseline"),
    *(route for kind in KINDS for route in _entry_routes(kind)),
    *(
        path(f"units/<int:unit_id>/{slug}/", analyses.ask, {"kind": kind}, name=f"analyse-{kind}")
        for kind, slug in analyses.ADDRESSES.items()
    ),
    path("analyses/<int:analysis_id>/", analyses.analysis, name="analysis"),
    path("analyses/<int:analysis_id>/save/", analyses.save, name="analysis-save"),
    path("analyses/<int:analysis_id>/model/", analyses.export, name="analysis-model"),
    path("new-station/", setup.new_station, name="new-station"),
    path("stations/<station:code>/setup/", setup.setup, name="setup"),
    *(
        path(f"stations/<station:code>/setup/{part}/", setup.edit, {"part": part}, name=f"setup-{part}")
        for part in setup.FORMS
    ),
    path("stations/<station:code>/report/", reports.report, name="report"),
    path("stations/<station:code>/compare/", comparison.compare, name="compare"),
    path("stations/<station:code>/compare/charts/", comparison.charts, name="compare-charts"),
    path("alerts/", alerts.alerts, name="alerts"),
    path("alerts/<int:alert_id>/", alerts.alert, name="alert"),
    path("recipients/", alerts.recipients, name="recipients"),
    path("preferences/", preferences, name="preferences"),
    path("password/", accounts.PasswordView.as_view(), name="password"),
    path("users/", accounts.users, name="users"),
    path("users/<int:user_id>/", accounts.user, name="user"),
    path("changes/", accounts.changes, name="changes"),
    path("wear/", condition.ranking, name="wear"),
    path("calculator/", calculator.choose, name="calculator"),
    path("jobs/", jobs.jobs, name="jobs"),
    path("jobs/<int:job_id>/", jobs.job, name="job"),
    path("tokens/", tokens.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", tokens.revoke, name="revoke-token"),
]
