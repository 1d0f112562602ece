const docs = document.getElementById("api-docs");

SwaggerUIBundle({
  domNode: docs,
  url: docs.dataset.schema,
  deepLinking: true,
  filter: true, // with this many routes, only those in view are drawn, so the browser cannot search them
  validatorUrl: null, // it would send the schema to another host
  requestInterceptor(request) {
    request.headers["X-CSRFToken"] = docs.dataset.csrf;
    return request;
  },
});
