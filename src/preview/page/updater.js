// Runs the steps that bring the page up to date, and starts them again whenever they are stale.

// A draft is left this long to finish, or a drag would cancel every one and show nothing.
const DRAFT_GRACE_MILLISECONDS = 500;

export class Updater {
  /**
   * @param {(signal: AbortSignal) => Promise<void>} draft
   * @param {(signal: AbortSignal) => Promise<void>} refine
   * @param {(error: unknown) => void} onFailure
   */
  constructor(draft, refine, onFailure) {
    this.draft = draft;
    this.refine = refine;
    this.onFailure = onFailure;
    this.controller = new AbortController();
    this.isStale = false;
    this.isRunning = false;
    this.graceEnd = 0;
  }

  async restart() {
    const { controller } = this;
    const grace = this.graceEnd - performance.now();
    if (grace <= 0) controller.abort();
    else if (!this.isStale) setTimeout(() => controller.abort(), grace);
    this.isStale = true;
    if (this.isRunning) return;
    this.isRunning = true;
    while (this.isStale) await this.runOnce();
    this.isRunning = false;
  }

  async runOnce() {
    const controller = this.controller = new AbortController();
    this.isStale = false;
    this.graceEnd = performance.now() + DRAFT_GRACE_MILLISECONDS;
    try {
      await this.draft(controller.signal);
      this.graceEnd = 0;
      if (!this.isStale) await this.refine(controller.signal);
    } catch (error) {
      if (!controller.signal.aborted) this.onFailure(error);
    }
    this.graceEnd = 0;
    controller.abort();
  }
}
