# Run with: ERP_SECRET=whsec_$(openssl rand -base64 32) ./hasten run examples/models --webhooks examples/webhooks.yaml
webhooks:
  - name: erp
    url: http://localhost:9000/hasten
    secretEnv: ERP_SECRET
    actions: [expedite, priority]   # and the decisions that end them
