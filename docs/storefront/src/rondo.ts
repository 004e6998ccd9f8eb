// Where Rondo is. `rondo demo` prints a link with both parameters. Your own storefront would have them in its code.
const link = new URLSearchParams(location.search)
const server = link.get('rondo') ?? 'http://127.0.0.1:8080'

export const credentials = {
  clientId: link.get('client_id') ?? '',
  scope: link.get('scope') ?? 'market:code:us',
  domain: 'rondo.invalid',
}

// The clients only speak HTTPS to <name>.<domain>, so this sends those calls to the server.
// Leave it out once Rondo is served at shop.<your domain> and auth.<your domain>.
const realFetch = window.fetch.bind(window)
window.fetch = (url, init) =>
  realFetch(url instanceof Request ? url : String(url).replace(/^https:\/\/\w+\.rondo\.invalid/, server), init)

// The two pages link to each other, and need the same parameters.
for (const page of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
  page.search = location.search
}
