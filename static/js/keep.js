// Keeps a private working copy, on the server, of each form that wears data-keep="NAME".
// The name tells the forms of one page apart. A later visit offers the copy, and never applies it unasked.
"use strict";
{
  const given = document.currentScript.dataset;
  const EVERY_MS = 700;
  const RETRY_MS = 5000;
  // A browser finishes a request of up to 64 KiB after its page has gone.
  const OUTLIVES_PAGE = 60000;
  // Hidden fields that say what the page showed. The server checks the first two, so they are restored.
  const CHECKED = ["base", "seen"];
  const SHOWN = [...CHECKED, "version", "round"];
  // A tick or a vote is given afresh.
  const TYPED = "textarea, select:not([multiple]), input:is([type=text], [type=date], [type=number], [type=url], :not([type]))";
  const SENT = `sent:${location.pathname}`;
  let account;

  const newKey = () => [...crypto.getRandomValues(new Uint8Array(16))].map((n) => n.toString(16).padStart(2, "0")).join("");
  const made = (tag, className, textContent) => Object.assign(document.createElement(tag), { className, textContent });

  function unfold(element) {
    for (let fold = element.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  }

  async function look() {
    const response = await fetch(`${given.page}?path=${encodeURIComponent(location.pathname)}`, { redirect: "manual" }).catch(() => null);
    const found = response?.ok ? await response.json().catch(() => null) : null;
    if (found && found.owner === (account ?? found).owner) account = found;
  }

  // Why it was not kept, or "" where it was.
  async function send(typing) {
    if (!account) await look();
    const body = new Blob([JSON.stringify(typing)]);
    const options = { method: "POST", body, headers: { "X-Permit": account?.permit ?? "" }, keepalive: body.size < OUTLIVES_PAGE };
    const response = await fetch(given.keeper, options).catch(() => null);
    if (response?.status === 403) await look();
    const answer = await response?.json().catch(() => null);
    return answer ? (answer.detail ?? "") : "The server did not answer.";
  }

  const close = ({ key, edit }) => send({ key, edit });

  class Keeper {
    constructor(form) {
      this.form = form;
      this.name = form.dataset.keep + (form.hasAttribute("action") ? "" : location.search);
      this.status = form.querySelector("[data-kept]") ?? form.appendChild(made("div", "", ""));
      this.status.classList.add("cite", "kept");
      this.mark = form.appendChild(Object.assign(made("input", "", ""), { type: "hidden", name: "working_copy" }));
      this.drawn = "unsaved" in form.dataset ? null : JSON.stringify(this.fields());
      this.start();
      for (const type of ["input", "typed"]) form.addEventListener(type, () => this.typed());
      form.addEventListener("submit", (event) => this.submitting(event));
    }

    start() {
      Object.assign(this, { key: newKey(), edit: 0, kept: 0, size: 0 });
    }

    // A form whose rows the server draws is kept whole.
    fields() {
      const { form } = this;
      const names = new Set([...SHOWN, ...[...form.querySelectorAll(TYPED)].map(({ name }) => name)]);
      const wanted = (name) => ("redraw" in form.dataset ? !["csrfmiddlewaretoken", this.mark.name].includes(name) : names.has(name));
      return [...new FormData(form)].filter(([name, text]) => wanted(name) && typeof text === "string").map(([name, text]) => [name, text.toWellFormed?.() ?? text]);
    }

    typed() {
      this.edit += 1;
      if (!this.failed) this.status.textContent = "Keeping…";
      this.timer ??= setTimeout(() => this.keep(), EVERY_MS + this.size / 200);
    }

    async keep() {
      clearTimeout(this.timer);
      this.timer = null;
      const { key, edit, name } = this;
      if (edit === this.kept) return true;
      const fields = this.fields();
      const text = JSON.stringify(fields);
      const untouched = text === this.drawn;
      this.size = text.length;
      const address = location.pathname + location.search;
      const title = document.title.replace(/ · TARAM$/, "").slice(0, 500);
      this.failed = await send({ key, edit, address, form: name, title, fields: untouched ? [] : fields });
      if (key !== this.key) return !this.failed;
      this.status.classList.toggle("text-danger", Boolean(this.failed));
      if (this.failed) {
        this.status.textContent = `Not kept, so leave this page open. ${this.failed}`;
        this.timer ??= setTimeout(() => this.keep(), RETRY_MS);
        return false;
      }
      this.kept = Math.max(this.kept, edit);
      if (edit === this.edit) this.status.textContent = untouched ? "" : "Working copy kept";
      return true;
    }

    submitting(event) {
      // Signing in again in another tab changes the token, and this form must still be accepted.
      const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
      if (token) this.form.elements.csrfmiddlewaretoken.value = token[1];
      this.mark.value = `${this.key}:${this.edit}`;
      sessionStorage.setItem(SENT, JSON.stringify({ key: this.key, edit: this.edit, form: this.name }));
      const isLarge = this.edit > this.kept && new Blob([JSON.stringify(this.fields())]).size > OUTLIVES_PAGE - 5000;
      const keeping = this.keep();
      if (isLarge && this.waitedFor !== this.edit) {
        event.preventDefault();
        this.waitedFor = this.edit;
        keeping.then(() => setTimeout(() => this.form.requestSubmit(event.submitter)));
      }
    }

    // The older copy goes only once this one is safe.
    async takeOver(copy) {
      this.form.dataset.unsaved = "";
      this.typed();
      if (await this.keep()) await close(copy);
    }

    async restore(copy) {
      const own = { key: this.key, edit: this.edit, keptAt: Date.now(), fields: this.fields() };
      if (!(await this.keep())) return false;
      this.start();
      const event = new CustomEvent("restore", { detail: { fields: copy.fields, drawn: true } });
      this.form.dispatchEvent(event);
      if (!(await event.detail.drawn)) return false;
      const whole = "redraw" in this.form.dataset;
      for (const [name, text] of copy.fields) {
        const field = this.form.elements.namedItem(name);
        const wanted = whole ? !field?.closest?.("#sections") : CHECKED.includes(name) || field?.matches?.(TYPED);
        if (!(field instanceof Element) || !wanted || field.value === text) continue;
        field.value = text;
        unfold(field);
      }
      if (own.edit && JSON.stringify(own.fields) !== this.drawn) this.offer(own);
      await this.takeOver(copy);
      return true;
    }

    offer(copy) {
      const [was, now] = [new Map(copy.fields), new Map(this.fields())];
      const when = new Date(copy.keptAt).toISOString().slice(0, 16).replace("T", " ");
      const moved = SHOWN.some((name) => was.get(name) !== now.get(name));
      const since = moved ? ` ${this.form.dataset.moved ?? "The page has changed since, so check that it still holds."}` : "";
      const box = made("div", "alert alert-info actions kept-offer", `You have unsaved typing from ${when} UTC.${since}`);
      const act = (label, style, work) => {
        const button = box.appendChild(Object.assign(made("button", `btn btn-sm ${style}`, label), { type: "button" }));
        button.addEventListener("click", async () => {
          box.inert = true;
          if (await work()) box.remove();
          box.inert = false;
        });
      };
      act("Restore it", "btn-primary", () => this.restore(copy));
      act("Discard it", "btn-outline-secondary", async () => !(await close(copy)));
      (this.form.closest("dialog") ?? this.form).before(box);
      unfold(box);
    }

    meet(copy) {
      const isSaved = JSON.stringify(copy.fields) === this.drawn;
      if (isSaved) close(copy);
      else if (copy.key !== this.key) this.offer(copy);
    }
  }

  const keepers = [...document.querySelectorAll("form[data-keep]")].map((form) => new Keeper(form));
  const keeperOf = (copy) => keepers.find(({ name }) => name === copy?.form);
  const sent = JSON.parse(sessionStorage.getItem(SENT));
  sessionStorage.removeItem(SENT);
  if (keepers.length) {
    look().then(() => {
      // A form that came back refused already shows the typing that was sent.
      const refused = given.method === "POST" && keeperOf(sent)?.drawn === null ? sent : null;
      keeperOf(refused)?.takeOver(refused);
      for (const copy of account?.copies ?? []) if (copy.key !== refused?.key) keeperOf(copy)?.meet(copy);
    });
    document.addEventListener("visibilitychange", () => document.hidden && keepers.forEach((each) => each.keep()));
  }
}
