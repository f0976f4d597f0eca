# Makes a note of every dated statement in the public feeds: its reference as the order, its time, and its kind and place as the text.
feeds:
  - when: eventID || events
    each: {event: events || @}
    let:
      classifier: event.eventClassifierCode || event.eventClassification.eventClassifierCode
      kind: {from: classifier, table: {ACT: actual, EST: estimated}}
      place: event.eventLocation.UNLocationCode || event.transportCall.UNLocationCode
    event:
      type: noted
      order: = (event.references[?referenceType=='EQ'].referenceValue) || event.shipmentDetails.documentReference.reference
      time: = event.eventDateTime
      text: &text "= join(' ', [kind, place || ''])"
  - when: {type: "214"}
    each: {status: "LX[].AT7[]"}
    let: {kind: {from: status.AT701, table: {AG: estimated, AF: actual}}}
    event: {type: noted, order: "= L11[?L1102=='PO'].L1101", time: {date: status.AT705, time: status.AT706}, text: *text}
  - when: {type: "315"}
    let: {kind: "'actual'", place: "B4[0].B411"}
    event: {type: noted, order: "= N9[?N901=='EQ'].N902", time: {date: "B4[0].B404", time: "B4[0].B405"}, text: *text}
  - when: {type: IFTSTA}
    each: {status: "CNI[].STS[]", at: "[[{LOC02: status.LOC[0].LOC02, DTM: status.DTM}], status.TDT[].LOC[]][]", date: at.DTM}
    let: {kind: {from: date.DTM01, table: {132: estimated, 133: estimated}, otherwise: actual}, place: at.LOC02}
    event: {type: noted, order: "= status.EQD[0].EQD02", time: {time: date.DTM01_2}, text: *text}
  - when: result.tracking_code
    each: {scan: result.tracking_details}
    let: {kind: "'actual'", place: scan.tracking_location.city}
    event: {type: noted, order: = result.tracking_code, time: = scan.datetime, text: *text}
  - when: result.tracking_code
    event: {type: noted, order: = result.tracking_code, time: = result.est_delivery_date, text: estimated}
  - when: tracking_history
    each: {scan: tracking_history}
    let: {kind: "'actual'", place: scan.location.city}
    event: {type: noted, order: = tracking_number, time: = scan.status_date, text: *text}
  - when: tracking_history
    event: {type: noted, order: = tracking_number, time: = eta, text: estimated}
  - when: data.tracking
    each: {scan: data.tracking.checkpoints}
    let: {kind: "'actual'", place: scan.location}
    event: {type: noted, order: = data.tracking.tracking_number, time: = scan.checkpoint_time, text: *text}
  - when: data.tracking
    event: {type: noted, order: = data.tracking.tracking_number}
    rules:
      - event:
          - {time: {date: data.tracking.order_promised_delivery_date}, text: deadline}
          - {time: = data.tracking.latest_estimated_delivery.datetime, text: estimated}
  # This file does not name its container, so the file's own name stands for that.
  - when: {command: containers.events}
    each: {event: data}
    let:
      kind: "(event.value && 'deadline') || (contains(event.event, '.estimated.') && 'estimated') || 'actual'"
      place: event.locationLocode
    event: {type: noted, order: = _file, time: = event.value || event.timestamp, text: *text}
  - when: op
    event: {type: noted, order: = after.order_id || after.id, text: actual}
    rules:
      - {when: after.orderdate, event: {time: {time: after.orderdate, unit: micros}}}
      - event: {time: = source.ts_ms}
