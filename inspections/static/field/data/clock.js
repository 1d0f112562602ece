import { keepSetting } from "./database.js";
import { current, update } from "./state.js";

const WRONG_FROM_MS = 5 * 60_000;
const NETWORK_DELAY_MS = 20_000; // a smaller difference says more about the signal than about the clock

export const now = () => new Date(Date.now() + current.clockOffsetMs);
export const clockIsWrong = () => Math.abs(current.clockOffsetMs) > WRONG_FROM_MS;

export async function compareClock(serverTime) {
  const difference = Date.parse(serverTime) - Date.now();
  if (!(Math.abs(difference - current.clockOffsetMs) > NETWORK_DELAY_MS)) return;
  update({ clockOffsetMs: Math.abs(difference) > NETWORK_DELAY_MS ? difference : 0 });
  await keepSetting("clockOffsetMs", current.clockOffsetMs);
}
