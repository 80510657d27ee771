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
    const message = `The limit is ${limit / 1e6} MB. Use the command line for more.`;
    input.setCustomValidity(size > limit ? message : "");
  });
}

// After the jump to the result, which would take the focus back.
addEventListener("pageshow", () => document.querySelector("[aria-invalid]")?.focus());

addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll(".output[open] details:not([open])");
  for (const details of closed) details.open = true;
});
