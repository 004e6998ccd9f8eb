import type { Resource } from "./rondo/client"

/** Medusa's names for the parts of an address, and Rondo's. */
const parts = {
  first_name: "first_name",
  last_name: "last_name",
  company: "company",
  address_1: "line_1",
  address_2: "line_2",
  city: "city",
  postal_code: "zip_code",
  phone: "phone",
  province: "state_code",
  country_code: "country_code",
} as const

export type Address = { [part in keyof typeof parts]?: string | null }

/** Rondo takes at most 255 characters in a part. */
function clip(text: string | null | undefined): string | undefined {
  return text ? Array.from(text).slice(0, 255).join("") : undefined
}

const names = Object.keys(parts) as (keyof Address)[]

function stateOf({ province, country_code }: Address): string | undefined {
  const prefix = `${country_code}-`.toLowerCase()
  return province?.toLowerCase().startsWith(prefix) ? province.slice(prefix.length).toUpperCase() : (province ?? undefined)
}

/** Undefined for what Rondo would not take as an address, such as a country alone. */
export function toRondo(address: Address | null | undefined): Record<string, unknown> | undefined {
  if (!address?.address_1?.trim() || !address.city?.trim() || !address.country_code) {
    return undefined
  }
  const attributes = Object.fromEntries(names.map((name) => [parts[name], clip(address[name])]))
  return { ...attributes, state_code: clip(stateOf(address)), country_code: address.country_code.toUpperCase() }
}

/** A renewal's address. Medusa's tax and shipping go by how a province is written, so it is written as at the checkout, or else as a tax region has it. */
export function toMedusa(address: Resource | undefined, atCheckout: Address | null | undefined, taxed: string[] = []): Record<string, string | undefined> | undefined {
  if (!address) {
    return atCheckout ? Object.fromEntries(names.map((name) => [name, atCheckout[name] ?? undefined])) : undefined
  }
  const read: Record<string, string | undefined> = Object.fromEntries(names.map((name) => [name, (address.attributes[parts[name]] as string | null) ?? undefined]))
  read.country_code = read.country_code?.toLowerCase()
  if (read.province) {
    const [was, state, prefixed] = [atCheckout?.province, stateOf(atCheckout ?? {}), `${read.country_code}-${stateOf(read)}`.toLowerCase()]
    if (was && `${atCheckout?.country_code}-${state}`.toLowerCase() === prefixed) {
      read.province = was
    } else if (taxed.includes(prefixed) || (was && state !== was)) {
      read.province = prefixed
    }
  }
  return read
}
