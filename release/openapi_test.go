//go:build acceptance

package release

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"tsuji/internal/testkit"
)

// routePrefix begins the promise that a method and path exist.
const routePrefix = "route "

// describedAPI lists the routes of an OpenAPI description, with their parameters and the keys of their requests and
// replies. A schema is followed wherever it is used, so its name is no promise.
func describedAPI(t *testing.T, description []byte) promises {
	api, err := openapi3.NewLoader().LoadFromData(description)
	testkit.Must(t, err)
	p := promises{}
	for _, server := range api.Servers {
		p["prefix "+server.URL] = present
	}
	for path, item := range api.Paths.Map() {
		for method, operation := range item.Operations() {
			route := method + " " + path
			p[routePrefix+route] = present
			for _, parameter := range slices.Concat(item.Parameters, operation.Parameters) {
				name := fmt.Sprintf("%s: %s parameter %s", route, parameter.Value.In, parameter.Value.Name)
				p.addSchema(name, parameter.Value.Schema, false, nil)
				if !parameter.Value.Required {
					p[name+" being optional"] = present
				}
			}
			if operation.RequestBody != nil {
				p.addContent(route+": request", operation.RequestBody.Value.Content, false)
			}
			for status, response := range operation.Responses.Map() {
				p.addContent(route+": reply "+status, response.Value.Content, true)
			}
		}
	}
	return p
}

func (p promises) addContent(name string, content openapi3.Content, isReply bool) {
	for mediaType, media := range content {
		p[name+" as "+mediaType] = present
		p.addSchema(name+" ", media.Schema, isReply, nil)
	}
}

// addSchema adds the type at a path, and all below it. The enclosing schemas end a recursive one.
func (p promises) addSchema(path string, reference *openapi3.SchemaRef, isReply bool, enclosing []*openapi3.Schema) {
	if reference == nil || slices.Contains(enclosing, reference.Value) {
		return
	}
	schema := reference.Value
	enclosing = append(slices.Clip(enclosing), schema)
	if kinds := schema.Type.Slice(); len(kinds) > 0 {
		p[path] = strings.Join(kinds, " or ")
	}
	for _, value := range schema.Enum {
		p[fmt.Sprintf("%s = %v", path, value)] = present
	}
	for _, part := range slices.Concat(schema.AllOf, schema.AnyOf, schema.OneOf) {
		p.addSchema(path, part, isReply, enclosing)
	}
	for key, property := range schema.Properties {
		p.addSchema(path+"."+key, property, isReply, enclosing)
		if isReply && slices.Contains(schema.Required, key) {
			p[path+"."+key+" being always sent"] = present
		}
	}
	p.addSchema(path+"[]", schema.Items, isReply, enclosing)
	p.addSchema(path+".*", schema.AdditionalProperties.Schema, isReply, enclosing)
}
