# Ocean carriers' container status in X12 315, for the model sea-import.
# Try it: ./hasten events examples/mappings/samples/x12-315.edi --mapping examples/mappings/x12-315.yaml --zone UTC
# Its times are local to each port, and it does not say in which zone. They are taken to be in --zone, unless you look the zone up by port.
feeds:
  - name: x12-315 status
    when: &real [{type: "315"}, "!test"]
    each: {status: B4}
    let:
      code: status.B403
      container: &container (N9[?N901=='EQ'].N902) || join('', [B4[0].B407, B4[0].B408, B4[0].B413 || ''])
      here: (R4[?R401=='5'].R403 | [0]) || (status.B412 == 'UN' && status.B411)
      discharge: R4[?R401=='D'].R403 | [0]
      elsewhere: here && discharge && here != discharge
    event:
      order: = container                # an order names it in its `references`
      time: {date: status.B404, time: status.B405}
    rules:
      # The vessel has arrived, or the container is unloaded from it: at a port on the way, or at the port of discharge.
      - when: [{code: [VA, UV]}, elsewhere]
        event: {type: started, activity: freight}
      - when: {code: [VA, UV]}
        event: {type: completed, activity: freight}
      # Loaded on the vessel, and the vessel has departed.
      - when: {code: [AE, VD]}
        event: {type: started, activity: freight}
      # Delivered.
      - when: {code: [D, X1]}
        event: {type: completed, activity: deliver}

  - name: x12-315 estimates
    when: *real
    each:
      port: R4
      date: port.DTM[?DTM01=='139']     # 139 is estimated, and 140 actual
    let:
      role: port.R401
      container: *container
      zone: {from: date.DTM04, file: x12-time-codes.csv, key: code, column: zone}
    event:
      order: = container
      type: estimated
      time: {time: sent}
      end: {date: date.DTM02, time: date.DTM03, zone: = zone, endOfDay: true}
    rules:
      - {when: {role: L}, event: {activity: make}}          # the port of loading
      - {when: {role: D}, event: {activity: freight}}       # the port of discharge
      - {when: {role: E}, event: {activity: deliver}}       # the place of delivery
