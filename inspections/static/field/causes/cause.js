// Moments are in milliseconds. A cause that the tablet finds has `facts` for its words; the server's have their words.

export const DAY_MS = 86_400_000;
export const momentOf = (payload) =>
  Date.parse(payload.measured_at ?? payload.done_at ?? payload.checked_at ?? payload.found_at ?? payload.read_at);
export const inOrder = (payloads) => [...payloads].sort((one, other) => momentOf(one) - momentOf(other));

export const dayAt = (moment, timeZone) => new Date(moment).toLocaleDateString("en", { timeZone });

export function cause(code, facts = {}, condition = "attention") {
  return { code, condition, about: facts.method ?? facts.kind ?? "", facts, since: -Infinity, until: Infinity };
}

export const causeFrom = (since, code) => ({ ...cause(code), since, by_clock: true });
export const received = (sent) => ({ ...sent, since: Date.parse(sent.since), until: Date.parse(sent.until) });
export const holds = (one, now) => (one.since <= now || !one.by_clock) && now < one.until;
