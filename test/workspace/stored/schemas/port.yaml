properties: { port: { type: integer }, backup: { type: integer } }
