// Why an upload keeps failing, in words for the technician.

const WORTH_TELLING = 2; // one failure is ordinary on a weak signal

function why(status) {
  if (status === 0) return gettext("The connection breaks or is too slow. Try with a better signal.");
  if (status === 401 || status === 403) return gettext("The server does not accept the log-in. Log in again.");
  if (status === 429) return gettext("The server asks the tablet to slow down.");
  if (status === 503) return gettext("The server is busy or being repaired. If this lasts, tell the office.");
  if (status === 507) return gettext("The server has no room to store it. Tell the office.");
  if (status >= 500) return interpolate(gettext("The server has a fault (error %s). Tell the office."), [status]);
  return gettext("Something other than Slewlog answers, such as a wifi log-in page. Try another network.");
}

// `contactFailure` is why sending could not even begin.
export function failureText(entry, contactFailure) {
  const waits = ({ answer, problems }) => !answer && !problems;
  if (contactFailure?.count >= WORTH_TELLING && !entry.problems && [entry, ...entry.photos].some(waits)) {
    return why(contactFailure.status);
  }
  const part = [entry, ...entry.photos].find((one) => waits(one) && one.failure?.count >= WORTH_TELLING);
  if (!part) return "";
  const text = part === entry ? gettext("Sending has failed %s times.") : gettext("A photo has failed %s times.");
  return `${interpolate(text, [part.failure.count])} ${why(part.failure.status)}`;
}
