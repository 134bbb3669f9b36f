name: shop
image: shop:2.4.1
replcas: 3
restart: on-failure
env:
  DB_HOST: db.internal
  DB_PASSWORD: correct-horse
ports:
  - port: 8080
    protocol: http
