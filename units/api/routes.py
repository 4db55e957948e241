from rest_framework.routers import SimpleRouter

from units.api import batches, changes, entries, fleet, imports, jobs, passports, series, users

STATION = f"stations/(?P<station_code>{fleet.STATION_CODE})"
UNIT = r"units/(?P<unit_id>\d{1,18})"

router = SimpleRouter()
router.register("stations", fleet.StationViewSet)
router.register(f"{STATION}/imports", imports.ImportViewSet, "import")
router.register(f"{STATION}/readings", batches.BatchViewSet, "batch")
router.register(f"{STATION}/gas-samples", series.GasSampleViewSet)
router.register(f"{STATION}/barometer", series.BarometerViewSet)
router.register("passports", fleet.PassportVersionViewSet)
router.register("passport-drafts", passports.DraftViewSet, "draft")
router.register("catalogue", passports.CatalogueViewSet, "catalogue")
router.register("gaslib", passports.GasLibViewSet, "gaslib")
router.register("units", fleet.UnitViewSet)
router.register(f"{UNIT}/readings", series.ReadingViewSet)
router.register(f"{UNIT}/events", entries.EventViewSet)
router.register(f"{UNIT}/rulings", entries.RulingViewSet)
router.register("users", users.UserViewSet)
router.register(r"users/(?P<user_id>\d{1,18})/tokens", users.UserTokenViewSet, "user-token")
router.register("tokens", users.TokenViewSet, "token")
router.register("changes", changes.ChangeViewSet)
router.register("jobs", jobs.JobViewSet)
