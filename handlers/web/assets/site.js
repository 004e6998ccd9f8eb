// @ts-check
// Small comforts. Every page works without them.
'use strict'

for (const button of document.querySelectorAll('button[data-copy]')) {
  // A browser has no clipboard for a page that came over plain HTTP. The text can still be selected with one click.
  button.toggleAttribute('hidden', !navigator.clipboard)
  button.addEventListener('click', async () => {
    await navigator.clipboard.writeText(button.previousElementSibling?.textContent ?? '')
    button.textContent = button.getAttribute('data-copy')
  })
}

// A state is chosen from a list where its country has one, and is typed elsewhere.
for (const typed of document.querySelectorAll('input[data-country]')) {
  if (!(typed instanceof HTMLInputElement)) continue
  const country = typed.form?.elements.namedItem(typed.dataset.country ?? '')
  if (!(country instanceof HTMLSelectElement)) continue
  const chosen = document.createElement('select')
  for (const name of ['id', 'name', 'autocomplete', 'aria-invalid']) {
    if (typed.hasAttribute(name)) chosen.setAttribute(name, typed.getAttribute(name) ?? '')
  }
  typed.removeAttribute('list')
  /** @param {string} value */
  const show = value => {
    const list = document.getElementById(`${typed.id}-${country.value}`)
    const states = [...list?.querySelectorAll('option') ?? []].map(state => new Option(state.text, state.value))
    if (list && value && !states.some(state => state.value === value)) states.push(new Option(value, value))
    chosen.replaceChildren(new Option(typed.dataset.choose, ''), ...states)
    chosen.value = typed.value = value
    if (list) typed.replaceWith(chosen)
    else chosen.replaceWith(typed)
  }
  show(typed.value)
  country.addEventListener('change', () => show(''))
}

// A new shop is most likely where its owner is.
for (const zones of document.querySelectorAll('select[name=time_zone][required]')) {
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone
  if (zones instanceof HTMLSelectElement && !zones.value && [...zones.options].some(zone => zone.value === here)) zones.value = here
}

// A choice that changes the total shows the new one at once.
for (const form of document.querySelectorAll('form')) {
  const update = form.querySelector('button[data-update]')
  if (!(update instanceof HTMLButtonElement)) continue
  form.addEventListener('change', event => {
    if (event.target instanceof HTMLInputElement && event.target.type === 'radio') update.click()
  })
}

// On a phone the menu is one row, which starts at the page that is shown.
for (const link of document.querySelectorAll('nav [aria-current]')) {
  const row = link.closest('nav')
  if (row) row.scrollLeft = link.getBoundingClientRect().left - row.clientWidth / 3
}

for (const button of document.querySelectorAll('button[data-print]')) {
  button.removeAttribute('hidden')
  button.addEventListener('click', () => window.print())
}

// What a review shows is for the answers that it was opened with, so a changed one has to be sent before anything is confirmed.
for (const questions of document.querySelectorAll('form.questions')) {
  questions.addEventListener('input', () => {
    questions.querySelector('button')?.classList.add('primary')
    for (const way of document.querySelectorAll('form.way')) way.setAttribute('hidden', '')
  })
}
