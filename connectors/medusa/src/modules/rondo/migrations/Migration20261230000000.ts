import { Migration } from "@medusajs/framework/mikro-orm/migrations"

const stamps = `created_at timestamptz not null default now(), updated_at timestamptz not null default now(), deleted_at timestamptz`

export class Migration20261230000000 extends Migration {
  override async up(): Promise<void> {
    this.addSql(`create table rondo_order (
      id text primary key, customer_id text not null, rondo_order_id text, rondo_customer_id text, token text,
      told text, due_at timestamptz, tries integer not null default 0, ${stamps})`)
    this.addSql(`create index "IDX_rondo_order_customer_id" on rondo_order (customer_id) where deleted_at is null`)
    this.addSql(`create unique index "IDX_rondo_order_token_unique" on rondo_order (token) where deleted_at is null`)
    this.addSql(`create index "IDX_rondo_order_due_at" on rondo_order (due_at) where deleted_at is null`)
    this.addSql(`create table rondo_call (id text primary key, rondo_order_id text not null, cart_id text, answer jsonb, ${stamps})`)
    this.addSql(`create index "IDX_rondo_call_rondo_order_id" on rondo_call (rondo_order_id) where deleted_at is null`)
    this.addSql(`create table rondo_payer (id text primary key, customer_id text not null, ${stamps})`)
    this.addSql(`create table rondo_sweep (id text primary key, began_at timestamptz not null, ${stamps})`)
  }

  override async down(): Promise<void> {
    this.addSql(`drop table rondo_order, rondo_call, rondo_payer, rondo_sweep`)
  }
}
