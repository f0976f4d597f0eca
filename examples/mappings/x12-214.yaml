# Truckers' shipment status in X12 214, for the model sea-import.
# Try it: ./hasten events examples/mappings/samples/x12-214.edi --mapping examples/mappings/x12-214.yaml
feeds:
  - name: x12-214
    when: [{type: "214"}, "!test"]
    each:
      stop: LX
      status: stop.AT7
    let:
      code: status.AT701
      # A time with the code LT, or with none, is in --zone.
      zone: {from: status.AT707, file: x12-time-codes.csv, key: code, column: zone}
      at: {date: status.AT705, time: status.AT706, zone: = zone}
      # The purchase orders of this stop, or of the whole load, or else the shipper's or the carrier's number for it.
      orders: (stop.L11[?L1102=='PO'].L1101) || stop.PRF[].PRF01 || (L11[?L1102=='PO'].L1101) || B10[0].B1002 || B10[0].B1001
    event: {order: = orders, time: = at, activity: deliver}
    rules:
      # Left the pick-up, loaded there, on the way, and at or from a terminal.
      - when: {code: [AF, CP, X6, X4, P1]}
        event: {type: started}
      # Arrived at the delivery location, unloaded there, and left it.
      - when: {code: [X1, D1, CD]}
        event: {type: completed}
      # The estimated delivery, and the estimated arrival at the consignee. The envelope says when that was estimated.
      - when: {code: [AG, X2]}
        event:
          type: estimated
          time: {time: sent, zone: = zone}
          end: {date: status.AT705, time: status.AT706, zone: = zone, endOfDay: true}
