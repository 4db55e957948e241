from rest_framework.routers import SimpleRouter

from analytics.api import alerts, analyses, condition, flows
from units.api.routes import STATION, UNIT

router = SimpleRouter()
router.register(f"{UNIT}/estimates", flows.EstimateViewSet)
router.register(f"{UNIT}/hourly", flows.HourlySummaryViewSet)
router.register(f"{UNIT}/calculate", flows.CalculatorViewSet, "calculate")
router.register(f"{STATION}/recompute", flows.RecomputeViewSet, "recompute")
router.register(f"{UNIT}/performance", condition.PerformanceViewSet, "performance")
router.register(f"{UNIT}/findings", condition.FindingViewSet, "finding")
router.register(f"{UNIT}/condition", condition.ConditionViewSet, "condition")
router.register(f"{UNIT}/calibration", condition.CalibrationViewSet)
router.register(f"{UNIT}/flow-tests", condition.FlowTestViewSet)
router.register(f"{UNIT}/analyses", analyses.AnalyseViewSet, "analyse")
router.register("analyses", analyses.AnalysisViewSet)
router.register("alerts", alerts.AlertViewSet)
router.register("recipients", alerts.RecipientViewSet)
router.register("wear", condition.WearViewSet)
