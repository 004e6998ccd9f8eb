package resources

// lacking is all that Commerce Layer has and Rondo does not, as far as a client can come upon it. Reading one gives
// null or an empty list, and writing one is refused. Catalog.Lack explains the rows.
var lacking = map[string]string{
	"addresses": `lat lng is_localized is_geocoded provider_name map_url static_map_url geocoder>geocoders
		events[] tags[] event_stores[] _add_tags _remove_tags`,
	"applications":             `redirect_uri scopes`,
	"attachments":              `event_stores[]`,
	"authorizations":           lackingInTransactions + ` cvv_code cvv_message avs_code avs_message fraud_review`,
	"captures":                 lackingInTransactions + ` return>returns _cancel`,
	"customer_addresses":       `events[] event_stores[]`,
	"customer_payment_sources": `event_stores[]`,
	"customers": `shopper_reference profile_id tax_exemption_code jwt_custom_claim customer_group>customer_groups
		customer_subscriptions[] returns[] sku_lists[] event_stores[] _cancel_anonymization`,
	"event_callbacks":   `event_stores[]`,
	"events":            `event_stores[]`,
	"exports":           `includes fields dry_data interrupted_at errors_log events[] event_stores[]`,
	"external_gateways": lackingInGateways + ` circuit_state circuit_failure_count external_includes`,
	"external_payments": `event_stores[]`,
	"imports":           `parent_resource_id interrupted_at attachment_url events[] event_stores[]`,
	"line_items": `bundle_code options_amount_cents discount_breakdown tax_breakdown coupon_code rule_outcomes circuit_state circuit_failure_count
		bundle>bundles adjustment>adjustments gift_card>gift_cards shipment>shipments payment_method>payment_methods
		line_item_options[] return_line_items[] stock_reservations[] stock_transfers[] notifications[] events[] tags[] event_stores[]
		_external_price _reserve_stock _add_tags _remove_tags`,
	"manual_gateways": lackingInGateways,
	"markets": `number facebook_pixel_id checkout_url external_prices_url external_order_validation_url shipping_cost_cutoff disabled_at external_includes shared_secret
		merchant>merchants inventory_model>inventory_models tax_calculator>tax_calculators customer_group>customer_groups geocoder>geocoders
		discount_engine>discount_engines default_payment_method>payment_methods stores[] price_list_schedulers[] attachments[] event_stores[] _disable _enable`,
	"order_subscription_items": `bundle_code bundle>bundles adjustment>adjustments event_stores[]`,
	"order_subscriptions":      `payment_wallet>payment_wallets payment_setting>payment_settings event_stores[]`,
	"orders": `affiliate_code shipping_country_code_lock gift_card_code gift_card_amount_cents duty_amount_cents archived_at
		line_item_options_count gift_card_taxable adjustment_taxable fees_amount_cents tax_calculations_count validations_count
		circuit_state circuit_failure_count discount_engine_item>discount_engine_items
		store>stores default_payment_method>payment_methods available_free_skus>skus[] available_free_bundles>bundles[]
		line_item_options[] stock_reservations[] stock_transfers[] payment_options[] returns[] order_copies[] notifications[] links[]
		resource_errors[] event_stores[] _archive _unarchive _start_editing _stop_editing _fulfill`,
	"payment_methods":        `auto_place auto_capture_max_amount_cents disabled_at store>stores attachments[] event_stores[] _disable _enable`,
	"payment_sessions":       `payment_setting>payment_settings`,
	"price_lists":            `code rules rule_outcomes resource_payload price_list_schedulers[] attachments[] event_stores[]`,
	"prices":                 `rules rule_outcomes resource_payload processed_at price_tiers[] price_volume_tiers[] price_frequency_tiers[] attachments[] event_stores[]`,
	"recurring_order_copies": `event_stores[]`,
	"refunds":                lackingInTransactions + ` return>returns`,
	"shipments": `cost_amount_cents selected_rate_id rates on_hold_at picking_at packing_at ready_to_ship_at shipped_at delivered_at
		purchase_error_code purchase_error_message purchase_started_at purchase_completed_at purchase_failed_at
		get_rates_errors get_rates_started_at get_rates_completed_at
		shipping_category>shipping_categories inventory_stock_location>inventory_stock_locations stock_location>stock_locations
		origin_address>addresses delivery_lead_time>delivery_lead_times pickup>pickups
		stock_transfers[] carrier_accounts[] parcels[] attachments[] events[] tags[] event_stores[]
		_upcoming _on_hold _picking _packing _ready_to_ship _ship _deliver _cancel _get_rates _purchase`,
	"shipping_methods": `external_prices_url min_weight max_weight unit_of_weight tax_code circuit_state circuit_failure_count
		external_includes shared_secret shipping_zone>shipping_zones
		shipping_category>shipping_categories stock_location>stock_locations delivery_lead_time_for_shipment>delivery_lead_times
		shipping_method_tiers[] shipping_weight_tiers[] attachments[] notifications[] events[] tags[] event_stores[]`,
	"skus": `pieces_per_pack weight unit_of_weight hs_tariff_number shipping_category>shipping_categories stock_reservations[]
		delivery_lead_times[] sku_options[] sku_list_items[] sku_lists[] attachments[] links[] events[] tags[] event_stores[] _add_tags _remove_tags`,
	"stock_items":         `stock_location>stock_locations reserved_stock>reserved_stocks stock_reservations[] attachments[] event_stores[]`,
	"stock_line_items":    `bundle_code stock_reservation>stock_reservations event_stores[]`,
	"stripe_gateways":     lackingInGateways + ` webhook_endpoint_id`,
	"stripe_payments":     `on_behalf_of transfer_group receipt_email event_stores[]`,
	"subscription_models": `attachments[] event_stores[]`,
	"tags":                `event_stores[]`,
	"voids":               lackingInTransactions,
	"webhooks":            `event_stores[]`,
	"wire_transfers":      `event_stores[]`,

	// Rondo has none of these types. Their names are here so that a misspelt one is still refused.
	"adjustments": `name currency_code amount_cents`,
	"bundles": `code name currency_code description image_url do_not_ship do_not_track price_amount_cents compare_at_amount_cents skus_count
		market>markets sku_list>sku_lists skus[] attachments[] tags[]`,
	"delivery_lead_times": `min_hours max_hours min_days max_days stock_location>stock_locations shipping_method>shipping_methods`,
	"gift_cards": `status code currency_code initial_balance_cents balance_cents balance_max_cents single_use rechargeable image_url expires_at
		recipient_email market>markets gift_card_recipient>gift_card_recipients attachments[] tags[]`,
	"line_item_options": `name quantity currency_code unit_amount_cents total_amount_cents delay_hours delay_days options
		line_item>line_items sku_option>sku_options tags[]`,
	"parcel_line_items": `sku_code bundle_code quantity name image_url parcel>parcels stock_line_item>stock_line_items`,
	"parcels": `number weight unit_of_weight shipping_label_url tracking_number tracking_status tracking_status_detail tracking_details
		tracking_status_updated_at shipping_label_file_type shipping_label_size shipping_label_resolution carrier_weight_oz signed_by incoterm
		delivery_confirmation eel_pfc contents_type contents_explanation customs_certify customs_signer customs_info_required
		non_delivery_option restriction_type restriction_comments
		shipment>shipments package>packages parcel_line_items[] attachments[]`,
	"payment_wallets":   `payment_setting>payment_settings`,
	"return_line_items": `sku_code bundle_code quantity name image_url total_amount_cents return_reason return>returns line_item>line_items`,
	"returns": `number status customer_email skus_count approved_at cancelled_at shipped_at rejected_at received_at refunded_at archived_at
		order>orders customer>customers stock_location>stock_locations origin_address>addresses destination_address>addresses
		return_line_items[] attachments[] tags[]`,
	"sku_lists":       `name slug description image_url skus[] sku_list_items[] bundles[]`,
	"sku_options":     `name currency_code description price_amount_cents delay_hours delay_days sku_code_regex market>markets tags[]`,
	"stock_locations": `number name code address>addresses stock_items[] stock_transfers[]`,
	"stock_transfers": `number sku_code status quantity completed_at cancelled_at sku>skus shipment>shipments line_item>line_items
		origin_stock_location>stock_locations destination_stock_location>stock_locations attachments[]`,
}

const (
	lackingInTransactions = `number error_detail attachments[] event_stores[]`
	lackingInGateways     = `force_payments credential_keys disabled_at event_stores[] _disable _enable`
)
