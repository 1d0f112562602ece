"""Who may do what on every route, written down apart from the code. A new route or method must be added here."""

from dataclasses import dataclass, field

ANYONE, TECHNICIAN, PLANNER, MANAGER, ADMIN = LEVELS = ("anyone", "technician", "planner", "manager", "admin")
TYPE_PATH = {"maker": "rothe-erde", "designation": "061.25.0855.500.11.1503"}


@dataclass
class Route:
    methods: dict[str, str]  # the lowest role for each
    of: str = ""  # the scene's object in the address
    private: bool = False  # to its owner, the scene's manager
    arguments: dict = field(default_factory=dict)
    query: str = ""
    status: int = 0  # for those allowed, where that is not a success
    refused: str = ""  # a method that gives those allowed a 400, because the scene's object is in use


ROUTES: dict[str, Route] = {}


def add(names, of="", *, private=False, query="", status=0, refused="", arguments=None, **methods):
    for name in names.split():
        assert name not in ROUTES, name
        ROUTES[name] = Route(methods, of, private, arguments or {}, query, status, refused)


READ = {"get": TECHNICIAN}
RECORD = {"get": TECHNICIAN, "post": TECHNICIAN}
DECIDE = {"get": TECHNICIAN, "post": PLANNER}
PLAN = {"get": PLANNER, "post": PLANNER}

# The API
WRITERS = {
    TECHNICIAN: "meter-readings measurements services condition-checks lab-results findings follow-ups signatures "
    "photos documents checks preservations",
    PLANNER: "limits baselines measuring-plans intervals assignments deferrals lay-ups returns-to-service "
    "urgent-assignments "
    "central-lubrication bolt-figures grease-alarms spares loads data-sheets diagram-pictures gear-limits rulings "
    "given-procedures",
    MANAGER: "signed-reports",
}
for writer, collections in WRITERS.items():
    for one in collections.split():
        add(f"api-{one}-list", get=TECHNICIAN, post=writer)
        add(f"api-{one}-detail", one, **READ)
        add(f"api-{one}-void", one, post=MANAGER if writer == MANAGER else PLANNER)
add("api-sites-list api-machines-list api-bearings-list", **DECIDE)
add("api-bearings-detail", "bearings", get=TECHNICIAN, patch=PLANNER)
for one in ("site", "machine"):
    add(f"api-{one}s-detail", f"{one}s", refused="delete", get=TECHNICIAN, patch=PLANNER, delete=PLANNER)
    add(f"api-{one}s-archive api-{one}s-restore", f"{one}s", post=PLANNER)
    add(f"{one}-archive {one}-restore {one}-delete", f"{one}s", **PLAN)
add("api-bearings-reinstate", "bearings", refused="post", post=PLANNER)
add("api-bearings-late-records", "bearings", refused="post", **DECIDE)
add("bearing-reinstate bearing-late-records", "bearings", **PLAN)
add("api-index api-schema api-docs api-me api-catalogue-list api-tasks-list api-jobs-list api-field-pack", **READ)
add("api-catalogue-replacements", query="maker=Rothe+Erde&designation=061.25.0855.500.11.1503", **READ)
add("api-field-told", query="bearing={bearings}", **READ)
add("api-field-records api-field-photos api-fleet-report-zip api-selection-search", post=TECHNICIAN)
add("api-fleet-report", **RECORD)
add("api-procedures-list", **DECIDE)
add("api-procedures-detail", "procedures", get=TECHNICIAN, patch=PLANNER)
add("api-procedures-versions", "procedures", **READ)
add("api-procedures-give", "procedures", post=PLANNER)
add("api-procedures-starting-points", **READ)
add("api-rulings-confirm", post=MANAGER)
add("api-bearings-figures api-bearings-report api-bearings-replacements", "bearings", **READ)
add("api-bearings-retire api-bearings-replace", "bearings", post=PLANNER)
add("api-photos-file api-photos-thumbnail", "photos", **READ)
add("api-diagram-pictures-file api-diagram-pictures-thumbnail", "diagram-pictures", **READ)
add("api-documents-file document", "documents", **READ)
add("api-signed-reports-file", "signed-reports", **READ)
add("api-machines-report", "machines", **READ)
add("api-sites-letterhead", "sites", get=TECHNICIAN, patch=PLANNER)
add("api-checks-report", "checks", **READ)
add("api-tasks-detail", "tasks", **READ)
add("api-jobs-detail", "jobs", private=True, get=TECHNICIAN, delete=TECHNICIAN)
add("api-jobs-file", "jobs", private=True, **READ)

# Pages that need no log-in. The links are wrong ones; tests/fleet/test_login.py follows good ones.
add("field field_words field_manifest field_worker field_session health", get=ANYONE)
add("login password-forgotten", get=ANYONE, post=ANYONE)
add("logout", post=ANYONE)
add("set-password", "person", arguments={"token": "wrong"}, status=404, get=ANYONE, post=ANYONE)
add("setup", arguments={"secret": "wrong"}, status=404, get=ANYONE, post=ANYONE)
add("calendar-file", arguments={"secret": "wrong"}, status=404, get=ANYONE)

# A person's own
add("account token-new password-change calendar-feed mail-preferences", **RECORD)
add("token-revoke", "token", private=True, post=TECHNICIAN)
add("mail-message", "mail", private=True, **READ)  # admins too, who run the outbox
add("job job-file", "jobs", private=True, **READ)
add("job-remove", "jobs", private=True, post=TECHNICIAN)
add("import-upload", "upload", private=True, **PLAN)
add("import-discard", "upload", private=True, post=PLANNER)

# Lists and searches
add("home plan sites findings spares catalogue bearing-identify signed-reports saved-checks", **READ)
add("search api-search", query="q=061", **READ)
add("catalogue-row catalogue-replacements", arguments=TYPE_PATH, **READ)
add("export", arguments={"kind": "measurements"}, query="export=csv", **READ)
add("reports report-check selection-search check-new", **RECORD)
add("checks-compare", query="check={checks}&check={other-check}", **READ)
add("plan-record", **RECORD)
add("plan-assign plan-defer", **PLAN)
add("plan-job-cards", **READ)
add("audit", get=MANAGER)
add("changes-to-confirm", get=MANAGER, post=MANAGER)
add("import", get=PLANNER)
add("import-file", arguments={"name": "bearings"}, **PLAN)
add("site-new machine-new spare-new unsent-records", **PLAN)
add("machine-register", **PLAN)
add("machine-register-tests", get=PLANNER)
add("machine-sisters", "machines", **PLAN)
add("bearing-new", query="machine={machines}", **PLAN)

# A site's, a machine's and a bearing's
add("site site-labels site-labels-pdf", "sites", **READ)
add("site-meters", "sites", **RECORD)
add("site-intervals", "sites", **DECIDE)
add("site-edit", "sites", **PLAN)
add("machine machine-labels machine-labels-pdf job-card job-card-pdf", "machines", **READ)
add("meter-reading-new machine-document-new", "machines", **RECORD)
add("lay-up", "machines", **DECIDE)
add("machine-edit assign defer", "machines", **PLAN)
add("bearing bearing-checks bearing-figures bearing-report bearing-reports wear-settings", "bearings", **READ)
add("enquiry selection-pdf replacements", "bearings", **READ)
add("bearing-records", "bearings", **READ)
add("export-measurements export-services", "bearings", query="export=csv", **READ)
add("measure service-new finding-new selection point-photo bearing-document-new", "bearings", **RECORD)
add("condition-check-new", "bearings", arguments={"kind": "backlash"}, **RECORD)
add("data-sheet-plot", "bearings", post=TECHNICIAN)
add("loose-bolts bearing-intervals loads data-sheet", "bearings", **DECIDE)
add("bearing-edit bearing-retire replace grease-alarm-new bolt-figures-new central-lubrication", "bearings", **PLAN)
add("limit-new gear-limit-new baseline-assume plan-new trend-only", "bearings", **PLAN)
add("procedure-choose", "bearings", **PLAN)
add("procedures", **READ)
add("procedure", "procedures", **READ)
add("procedure-new", query="bearing={bearings}", **PLAN)
add("procedure-edit procedure-give", "procedures", **PLAN)
add("bearing-meter", "bearings", **READ)
add("diagram-upload", "bearings", **PLAN)
add("diagram-tracing", "bearings", arguments={"picture_id": "{diagram-pictures}"}, **PLAN)
add("data-sheet-void", "bearings", arguments={"sheet_id": "{data-sheets}"}, **PLAN)
add("machine-report machine-reports", "machines", **READ)
add("machine-report-sign-off", "machines", get=MANAGER, post=MANAGER)
add("site-letterhead", "sites", **PLAN)
add("report-sign-off confirm-changes rebuild-new", "bearings", get=MANAGER, post=MANAGER)

# A record's
add("measurement record-photos", "measurements", **READ)
add("photo-new record-document-new", "measurements", **RECORD)
add("baseline-accept", "measurements", **PLAN)
add("void", "measurements", arguments={"kind": "measurement"}, **PLAN)
add("photo photo-small", "photos", **READ)
add("finding", "findings", **RECORD)
add("lab-result-new", "condition-checks", **RECORD)
add("spare-preserve", "spares", **RECORD)
add("loads-void", "loads", **PLAN)
add("saved-check saved-check-pdf", "checks", **READ)
add("check-rerun", "checks", **RECORD)
add("check-void", "checks", **DECIDE)
add("signed-report-file", "signed-reports", **READ)
add("signed-report-withdraw", "signed-reports", get=MANAGER, post=MANAGER)

# Admins'
add("people outbox", get=ADMIN)
add("person-new", get=ADMIN, post=ADMIN)
add("person person-deactivate", "person", get=ADMIN, post=ADMIN)
add("person-link person-unlock person-revoke person-reactivate", "person", post=ADMIN)
add("outbox-test", post=ADMIN)
add("outbox-retry outbox-give-up", "mail", post=ADMIN)
add("meter-feeds webhooks", get=ADMIN)
add("meter-feed-new webhook-new api-meter-feeds-list api-webhooks-list", get=ADMIN, post=ADMIN)
add("meter-feed api-meter-feeds-rows", "meter-feeds", get=ADMIN)
add("meter-feed-edit meter-feed-remove", "meter-feeds", get=ADMIN, post=ADMIN)
add("meter-feed-test meter-feed-pull api-meter-feeds-test api-meter-feeds-pull", "meter-feeds", post=ADMIN)
add("meter-feed-match", "feed-row", get=ADMIN, post=ADMIN)
add("webhook api-webhooks-deliveries", "webhooks", get=ADMIN)
add("webhook-edit webhook-secret webhook-remove", "webhooks", get=ADMIN, post=ADMIN)
add("webhook-test webhook-retry api-webhooks-test api-webhooks-retry api-webhooks-new-secret", "webhooks", post=ADMIN)
for one in ("meter-feeds", "webhooks"):
    add(f"api-{one}-detail", one, get=ADMIN, patch=ADMIN, delete=ADMIN)
