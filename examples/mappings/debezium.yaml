# Debezium's change events for the tables purchaseorder and orderline, for the model sea-import.
# Try it: ./hasten events examples/mappings/samples/debezium.jsonl --mapping examples/mappings/debezium.yaml
# Live: hasten run MODELS --kafka HOST:PORT --mapping debezium.yaml --source shop.public.purchaseorder --source shop.public.orderline
# The tombstone that follows each delete is ignored. For `before` to hold a whole row, PostgreSQL needs REPLICA IDENTITY FULL.
feeds:
  - name: debezium
    when: payload.op || op
    let:
      change: payload || @              # with the converter's schemas on or off
      table: change.source.table
      op: change.op                     # c created, r read in a snapshot, u updated, d deleted
      row: change.after || change.before
      status: row.status
      due: {date: row.duedate, unit: days, endOfDay: true}
    event:
      order: = row.order_id || row.id
      time: {time: change.source.ts_ms, unit: millis}
    rules:
      - when: {table: purchaseorder, op: [c, r]}
        event:
          id: first-sight               # a later snapshot does not open it again
          type: opened
          model: sea-import
          time: {time: row.orderdate, unit: micros}
          due: = due
          labels: {customer: = row.customerid}
      - when: [{table: purchaseorder, op: u}, row.duedate && row.duedate != change.before.duedate]
        event: {type: changed, due: = due}
      - when: {table: purchaseorder, op: d}
        event: {type: cancelled}
      - when: [{table: orderline, op: u}, status == change.before.status]
        ignore: the line's status has not changed
      - when: {table: orderline, op: [c, r, u], status: ENTERED}
        event: {type: started, activity: make}
      - when: {table: orderline, op: [c, r, u], status: SHIPPED}
        event: {type: completed, activity: make}
      # One cancelled line does not end its order, so people are told and decide.
      - when: {table: orderline, op: [c, r, u], status: CANCELLED}
        event: {type: noted, text: "= join('', ['Line ', to_string(row.id), ' was cancelled.'])"}
