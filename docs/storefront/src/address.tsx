import { AddressesContainer, AddressInput, BillingAddressForm, CustomerContainer, CustomerInput, SaveAddressesButton } from '@commercelayer/react-components'

const inputs = [
  ['first_name', 'First name'], ['last_name', 'Last name'], ['line_1', 'Street'], ['city', 'City'],
  ['state_code', 'State'], ['zip_code', 'Postcode'], ['country_code', 'Country code'], ['phone', 'Phone'],
] as const

export function Address() {
  return (
    <section>
      <h2>Address</h2>
      <CustomerContainer isGuest>
        <label>Email <CustomerInput saveOnBlur /></label>
        <AddressesContainer>
          <BillingAddressForm>
            {inputs.map(([name, label]) => (
              // The component takes a country code too, though its type expects a selector for that.
              <label key={name}>{label} <AddressInput name={`billing_address_${name}` as 'billing_address_city'} /></label>
            ))}
          </BillingAddressForm>
          <SaveAddressesButton label="Use this address" />
        </AddressesContainer>
      </CustomerContainer>
    </section>
  )
}
