// The service worker and persistent storage. Plain HTTP has neither.

import { update } from "./state.js";

const UPDATE_CHECK_MS = 3600_000;

export const secure = "serviceWorker" in navigator;
let registration = null;

export async function askForPersistence() {
  update({ persistent: Boolean(await navigator.storage?.persist?.().catch(() => false)) });
}

function report() {
  const { active, waiting, installing } = registration;
  update({ offlineReady: Boolean(active), updateReady: Boolean(active && waiting) });
  for (const worker of [installing, waiting]) worker?.addEventListener("statechange", report);
}

async function register() {
  try {
    registration = await navigator.serviceWorker.register("/field/sw.js", { updateViaCache: "none" });
    registration.addEventListener("updatefound", report);
    report();
    await registration.update();
  } catch {
    // No signal: the installed release goes on, and we ask again later.
  }
}

export function install() {
  if (!secure) return;
  update({ offlineReady: Boolean(navigator.serviceWorker.controller) });
  register();
  addEventListener("online", register);
  setInterval(register, UPDATE_CHECK_MS);
}

export async function applyUpdate() {
  const worker = registration?.waiting;
  if (!worker) return location.reload();
  worker.addEventListener("statechange", () => worker.state === "activated" && location.reload());
  worker.postMessage("activate");
}
