import type { Options } from "../options"

export interface Identifier {
  type: string
  id: string
}

export interface Resource extends Identifier {
  attributes: Record<string, unknown>
  relationships?: Record<string, { data?: Identifier | Identifier[] | null } | undefined>
}

/** What to write to a record. */
export interface Values {
  attributes?: Record<string, unknown>
  links?: Record<string, Identifier | undefined>
}

/** Rondo gives a gateway 20 seconds, and a request may wait for that. */
const answerWithin = 45_000

export class RondoError extends Error {
  constructor(
    readonly status: number,
    detail: string,
  ) {
    super(`Rondo answered ${status}: ${detail}`)
  }
}

/** Client speaks Rondo's JSON:API as an integration. */
export class Client {
  private token?: string

  constructor(private readonly options: Pick<Options, "url" | "clientId" | "clientSecret">) {}

  get(record: Identifier): Promise<Resource> {
    return this.call("GET", `${record.type}/${record.id}`)
  }

  /** Returns the oldest records whose attributes have some values. */
  list(type: string, where: Record<string, string>, most = 200): Promise<Resource[]> {
    const query = new URLSearchParams(Object.entries(where).map(([name, value]): [string, string] => [`filter[q][${name}_eq]`, value]))
    return this.call("GET", `${type}?${query.toString()}&page[size]=${most}&page[after]=`)
  }

  async find(type: string, where: Record<string, string>): Promise<Resource | undefined> {
    return (await this.list(type, where, 1))[0]
  }

  /** With a key, a request whose answer was lost makes nothing more when it is repeated. */
  create(type: string, values: Values, key?: string): Promise<Resource> {
    return this.call("POST", type, { type, ...membersOf(values) }, key)
  }

  update({ type, id }: Identifier, values: Values): Promise<Resource> {
    return this.call("PATCH", `${type}/${id}`, { type, id, ...membersOf(values) })
  }

  /** Posts a gateway's callback, which is signed and needs no token. */
  async tell(path: string, body: string, signature: string): Promise<void> {
    await read(await this.send(path, { method: "POST", body, headers: { "Content-Type": "application/json", "X-CommerceLayer-Signature": signature } }))
  }

  private async call<T>(method: string, path: string, data?: object, key?: string): Promise<T> {
    const send = async () => {
      this.token ??= await this.signIn()
      const headers = { Authorization: `Bearer ${this.token}`, "Content-Type": "application/vnd.api+json", ...(key && { "Idempotency-Key": key }) }
      return this.send(`/api/${path}`, { method, headers, body: data && JSON.stringify({ data }) })
    }
    let response = await send()
    if (response.status === 401) {
      await response.body?.cancel()
      this.token = undefined
      response = await send()
    }
    return (JSON.parse(await read(response)) as { data: T }).data
  }

  private async signIn(): Promise<string> {
    const body = new URLSearchParams({ grant_type: "client_credentials", client_id: this.options.clientId, client_secret: this.options.clientSecret })
    return (JSON.parse(await read(await this.send("/oauth/token", { method: "POST", body }))) as { access_token: string }).access_token
  }

  private async send(path: string, request: RequestInit): Promise<Response> {
    try {
      return await fetch(this.options.url + path, { ...request, redirect: "error", signal: AbortSignal.timeout(answerWithin) })
    } catch (cause) {
      throw new Error("Rondo cannot be reached at its url", { cause })
    }
  }
}

function membersOf({ attributes, links = {} }: Values): object {
  const relationships = Object.entries(links).flatMap(([name, to]) => (to ? [[name, { data: { type: to.type, id: to.id } }]] : []))
  return { attributes, relationships: Object.fromEntries(relationships) as object }
}

async function read(response: Response): Promise<string> {
  const text = await response.text()
  if (!response.ok) {
    throw new RondoError(response.status, detailOf(text) ?? response.statusText)
  }
  return text
}

function detailOf(text: string): string | undefined {
  try {
    const body = JSON.parse(text) as { errors?: { detail: string }[]; error_description?: string }
    return body.errors?.map((error) => error.detail).join("; ") ?? body.error_description
  } catch {
    return undefined
  }
}
