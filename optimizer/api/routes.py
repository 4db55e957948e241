from rest_framework.routers import SimpleRouter

from optimizer.api import hindsight, report, studies
from units.api.routes import STATION

router = SimpleRouter()
router.register(f"{STATION}/studies", studies.AskViewSet, "ask")
router.register(f"{STATION}/hindsight", hindsight.HindsightViewSet)
router.register(f"{STATION}/report", report.ReportViewSet, "report")
router.register("studies", studies.StudyViewSet)
