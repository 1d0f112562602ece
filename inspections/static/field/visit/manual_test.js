// A machine manual's wear test. Each of its quantities is a measurement of its own, with several readings to a point.
import { DAY_MS, momentOf } from "../causes/cause.js";
import { now } from "../data.js";
import { fill } from "../ui/dom.js";
import { judge } from "../verdict.js";
import { pendingMeasurements } from "./standing.js";

export const readingLabel = (point, number) => fill(gettext("Point %(point)s, reading %(number)s"), { point, number });

// The methods of the quantities that have not been measured in full within the last day.
export function quantitiesToDo(bearing) {
  const isRecent = (taken) => taken && now() - momentOf(taken) < DAY_MS;
  return Object.values(judge(bearing, pendingMeasurements(bearing)).methods)
    .filter((one) => one.required && !isRecent(one.complete.at(-1) ?? one.completeOnServer))
    .map((one) => one.method);
}
