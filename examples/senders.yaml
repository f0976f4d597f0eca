# Run with: EASYPOST_SECRET=... CARRIER_LOGIN=USER:PASSWORD ./hasten run examples/models --senders examples/senders.yaml
senders:
  - name: easypost                      # its webhook posts to /v1/senders/easypost
    mapping: mappings/easypost.yaml
    check: hmac-sha256
    header: X-Hmac-Signature
    prefix: hmac-sha256-hex=
    secretEnv: EASYPOST_SECRET
  - name: trucker
    mapping: mappings/x12-214.yaml
    zone: America/New_York
    check: basic
    secretEnv: CARRIER_LOGIN
