// Preselects the browser's time zone for a new site.
const field = document.querySelector("select[name=time_zone]");
const nameOf = (timeZone) => new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
const own = nameOf(undefined);

// A browser may give a zone's older name, such as Asia/Calcutta, which the server's list can lack.
function isOwn(zone) {
  try {
    return nameOf(zone) === own;
  } catch {
    return false;
  }
}

if (!field.value) {
  const zones = [...field.options].map((option) => option.value);
  field.value = zones.includes(own) ? own : (zones.find(isOwn) ?? "");
}
