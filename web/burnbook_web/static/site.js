// Conveniences only: every page works without them.
"use strict";

for (const form of document.querySelectorAll("form[data-short-address]")) {
  form.addEventListener("formdata", ({ formData }) => {
    const fields = [...formData].filter(([name]) => !name.startsWith("with-"));
    // One field always stays, or an empty form would not be told what it lacks.
    const filled = fields.some(([, value]) => value);
    for (const [name, value] of fields.slice(filled ? 0 : 1)) {
      if (!value) formData.delete(name);
    }
  });
}

for (const input of document.querySelectorAll("input[data-limit]")) {
  input.addEventListener("change", () => {
    const limit = Number(input.dataset.limit);
    const size = [...input.files].reduce((sum, file) => sum + file.size, 0);
    input.setCustomValidity(size > limit ? input.dataset.tooLarge : "");
  });
}

// A live form is read again at each change, and the parts that then differ are put in its place.
for (const form of document.querySelectorAll("form[data-live]")) {
  const fields = () => new URLSearchParams(new FormData(form));
  let isBusy = false;
  let changed = new Set();

  async function refresh() {
    isBusy = true;
    form.setAttribute("aria-busy", "true");
    const sent = fields();
    try {
      const response = await fetch(form.getAttribute("action"), { method: "POST", body: sent });
      const answer = new DOMParser().parseFromString(await response.text(), "text/html");
      if (String(sent) !== String(fields())) return await refresh();
      const fresh = answer.querySelector("form[data-live]");
      if (!fresh) throw new Error(response.statusText);
      show(fresh);
      if (response.ok) {
        history.replaceState(null, "", response.url);
        // The switches lead back to this address, which has just changed.
        const [old, now] = [document, answer].map((page) => page.querySelectorAll("a[href*='next=']"));
        old.forEach((link, at) => link.setAttribute("href", now[at]?.getAttribute("href") ?? link.href));
      }
    } catch {
      form.querySelector("#answer").replaceChildren(form.dataset.live);
    }
    isBusy = false;
    form.removeAttribute("aria-busy");
  }

  function show(fresh) {
    const focused = document.activeElement?.id;
    const parts = (root) => [...root.querySelectorAll("[data-part]")];
    const names = (root) => String(parts(root).map((part) => part.dataset.part));
    if (names(form) === names(fresh)) {
      const [old, now] = [parts(form), parts(fresh)];
      old.forEach((part, at) => {
        if (changed.has(part) || part.innerHTML !== now[at].innerHTML) {
          part.replaceChildren(...now[at].childNodes);
        }
      });
    } else {
      form.replaceChildren(...fresh.childNodes);
    }
    changed = new Set();
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  form.addEventListener("change", ({ target }) => {
    if (target.closest("[data-quiet]")) return;
    changed.add(target.closest("[data-part]"));
    if (!isBusy) refresh();
  });
}

// A link to a part of a page opens what holds it.
function openTarget() {
  let part = location.hash && document.getElementById(decodeURIComponent(location.hash.slice(1)));
  while ((part = part?.closest?.("details:not([open])"))) part.open = true;
}
addEventListener("hashchange", openTarget);
openTarget();

// After the jump to the result, which would take the focus back.
addEventListener("pageshow", () => document.querySelector("[aria-invalid]")?.focus());

addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll(".output[open] details:not([open])");
  for (const details of closed) details.open = true;
});
