"""Drives a shop through the package rondo_client, which openapi-python-client made from its /openapi.json.

The shop sells COFFEE for $15.00 in one market, and its clock stands at 2027-01-01.
"""

import datetime
import importlib
import json
import os
import pkgutil

from rondo_client import AuthenticatedClient, Client, api
from rondo_client import models as m
from rondo_client.api.addresses import create_addresses
from rondo_client.api.default import post_oauth_token
from rondo_client.api.exports import stream_a_list_as_csv, stream_a_list_as_jsonl
from rondo_client.api.line_items import create_line_items
from rondo_client.api.markets import list_markets
from rondo_client.api.order_subscriptions import list_order_subscriptions, update_order_subscriptions
from rondo_client.api.orders import (
    create_orders,
    delete_orders,
    identify_customer_one_orders,
    list_orders,
    read_customer_one_orders,
    read_order_subscriptions_one_orders,
    read_orders,
    read_payment_source_one_orders,
    update_orders,
)
from rondo_client.api.payment_methods import list_payment_methods
from rondo_client.api.wire_transfers import create_wire_transfers

URL = os.environ["RONDO_URL"]
DIRECT = {"trust_env": False}


def equal(got, want):
    assert got == want, f"got {got!r}, want {want!r}"


def typed(value, model):
    """A generated parser hands back a plain dict where no schema fits, so each answer's class is checked."""
    assert isinstance(value, model), f"got {value!r}, want a {model.__name__}"
    return value


def import_every_endpoint():
    for module in pkgutil.walk_packages(api.__path__, api.__name__ + "."):
        importlib.import_module(module.name)


def ask_for_token(secret):
    body = m.PostOauthTokenBody(grant_type="client_credentials", client_id=os.environ["RONDO_CLIENT_ID"], client_secret=secret)
    return post_oauth_token.sync(client=Client(URL, httpx_args=DIRECT), body=body)


def sign_in():
    equal(typed(ask_for_token("wrong"), m.Errors).error, "invalid_client")
    token = ask_for_token(os.environ["RONDO_CLIENT_SECRET"])
    return AuthenticatedClient(URL, token=token.access_token, httpx_args=DIRECT)


def to(record):
    """Returns the relationship that points at a record."""
    name = type(record).__name__
    return getattr(m, name + "ToOne")(data=getattr(m, name + "ToOneData")(type_=record.type_, id=record.id))


def new_order(**attributes):
    market = list_markets.sync(client=client).data[0]
    data = m.OrdersCreateData(
        type_=m.OrdersType.ORDERS,
        attributes=m.OrdersCreateDataAttributes(**attributes),
        relationships=m.OrdersCreateDataRelationships(market=to(market)),
    )
    return typed(create_orders.sync(client=client, body=m.OrdersCreate(data=data)), m.OrdersDocument).data


def patch(order, relationships=None, **attributes):
    data = m.OrdersUpdateData(
        type_=order.type_,
        id=order.id,
        attributes=m.OrdersUpdateDataAttributes(**attributes),
        relationships=m.OrdersUpdateDataRelationships(**(relationships or {})),
    )
    return update_orders.sync(order.id, client=client, body=m.OrdersUpdate(data=data))


def place(email, quantity):
    order = new_order(customer_email=email)
    line = m.LineItemsCreateData(
        type_=m.LineItemsType.LINE_ITEMS,
        attributes=m.LineItemsCreateDataAttributes(sku_code="COFFEE", quantity=quantity, frequency="monthly"),
        relationships=m.LineItemsCreateDataRelationships(order=to(order)),
    )
    typed(create_line_items.sync(client=client, body=m.LineItemsCreate(data=line), idempotency_key=email), m.LineItemsDocument)

    home = m.AddressesCreateDataAttributes(line_1="1 Harbour Street", city="Oakland", zip_code="94607", state_code="CA", country_code="US")
    body = m.AddressesCreate(data=m.AddressesCreateData(type_=m.AddressesType.ADDRESSES, attributes=home))
    address = create_addresses.sync(client=client, body=body).data
    method = list_payment_methods.sync(client=client).data[0]
    chosen = {"shipping_address": to(address), "billing_address": to(address), "payment_method": to(method)}
    typed(patch(order, chosen), m.OrdersDocument)

    transfer = m.WireTransfersCreateData(
        type_=m.WireTransfersType.WIRE_TRANSFERS, relationships=m.WireTransfersCreateDataRelationships(order=to(order))
    )
    typed(create_wire_transfers.sync(client=client, body=m.WireTransfersCreate(data=transfer)), m.WireTransfersDocument)
    placed = typed(patch(order, field_place=True, field_create_subscriptions=True), m.OrdersDocument).data
    equal((placed.attributes.status, placed.attributes.total_amount_cents), (m.OrdersAttributesStatus.PLACED, 1500 * quantity))
    return placed


def check_subscription(order):
    (subscription,) = read_order_subscriptions_one_orders.sync(order.id, client=client).data
    equal(subscription.attributes.next_run_at.date(), datetime.date(2027, 2, 1))
    data = m.OrderSubscriptionsUpdateData(
        type_=subscription.type_, id=subscription.id, attributes=m.OrderSubscriptionsUpdateDataAttributes(field_cancel=True)
    )
    typed(update_order_subscriptions.sync(subscription.id, client=client, body=m.OrderSubscriptionsUpdate(data=data)), m.OrderSubscriptionsDocument)
    cancelled = list_order_subscriptions.sync(client=client, filter_=m.OrderSubscriptionsFilter(filterqstatus_eq="cancelled"))
    equal([s.id for s in cancelled.data], [subscription.id])


def check_reads(order, empty):
    only = m.SparseFields(fieldsorders="status,customer")
    sparse = read_orders.sync(order.id, client=client, include="customer", fields=only)
    equal(sparse.data.attributes.to_dict(), {"status": "placed"})
    equal(typed(sparse.data.relationships.customer.data, m.Identifier).id, typed(sparse.included[0], m.Customers).id)
    typed(read_customer_one_orders.sync(order.id, client=client).data, m.Customers)
    typed(read_payment_source_one_orders.sync(order.id, client=client).data, m.WireTransfers)
    for read in read_customer_one_orders, read_payment_source_one_orders, identify_customer_one_orders:
        equal(read.sync(empty.id, client=client).data, None)


def check_lists():
    large = m.OrdersFilter(filterqstatus_eq="placed")
    large["filter[q][total_amount_cents_gt]"] = "1500"
    page = list_orders.sync(client=client, filter_=large, sort="-total_amount_cents", pagenumber=2, pagesize=1, include="line_items")
    equal((page.meta.record_count, [o.attributes.total_amount_cents for o in page.data]), (2, [3000]))
    equal([typed(line, m.LineItems).attributes.quantity for line in page.included], [2])
    assert "page%5Bafter%5D=" in list_orders.sync(client=client, pageafter="", pagesize=1).links.next_

    placed = m.AnyFilter.from_dict({"filter[q][status_eq]": "placed"})
    equal(len(stream_a_list_as_csv.sync("orders", client=client, filter_=placed).splitlines()), 4)
    lines = stream_a_list_as_jsonl.sync("orders", client=client, filter_=placed).payload
    equal(len([json.loads(line) for line in lines]), 3)


def check_changes(order):
    metadata = m.FreeObjectOrNullType0.from_dict({"gift": True})
    changed = patch(order, reference="A-1", metadata=metadata).data.attributes
    equal((changed.reference, changed.metadata["gift"]), ("A-1", True))
    equal(patch(order, reference=None).data.attributes.reference, None)

    (error,) = typed(patch(order, customer_email="nobody"), m.Errors).errors
    equal((error.status, error.code, error.source.pointer), ("422", "VALIDATION_ERROR", "/data/attributes/customer_email"))
    equal(typed(list_orders.sync(client=client, sort="colour"), m.Errors).errors[0].source.parameter, "sort")

    equal(delete_orders.sync_detailed(order.id, client=client).status_code, 204)
    equal(typed(read_orders.sync(order.id, client=client), m.Errors).errors[0].code, "RECORD_NOT_FOUND")


import_every_endpoint()
client = sign_in()
orders = [place("ada@example.com", 2), place("bob@example.com", 1), place("cy@example.com", 3)]
draft = new_order()
check_subscription(orders[0])
check_reads(orders[0], draft)
check_lists()
check_changes(draft)
