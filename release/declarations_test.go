//go:build acceptance

package release

import (
	"fmt"
	"go/types"
	"reflect"
	"strings"
)

// A describer lists a module's exported declarations. It calls each type by the name that it had in the release,
// wherever an alias of that name now leads, so a type that has only moved is described as before.
type describer struct {
	promises promises
	names    map[*types.TypeName]string
}

// declarations describes what m declares under the names that the release exports.
func declarations(m, released module) promises {
	var objects []types.Object
	for _, p := range released.public() {
		if m[p.Path()] == nil {
			continue
		}
		for _, name := range p.Scope().Names() {
			if object := m[p.Path()].Scope().Lookup(name); object != nil && object.Exported() {
				objects = append(objects, object)
			}
		}
	}
	d := describer{promises: promises{}, names: map[*types.TypeName]string{}}
	for _, object := range objects {
		_, isType := object.(*types.TypeName)
		named, isNamed := types.Unalias(object.Type()).(*types.Named)
		if isType && isNamed && d.names[named.Obj()] == "" {
			d.names[named.Obj()] = qualified(object)
		}
	}
	for _, object := range objects {
		d.declare(object)
	}
	return d.promises
}

func qualified(object types.Object) string { return object.Pkg().Path() + "." + object.Name() }

func (d describer) declare(object types.Object) {
	name := qualified(object)
	switch object := object.(type) {
	case *types.TypeName:
		d.promises[name] = "the type " + d.spell(object.Type())
		d.members(name, types.Unalias(object.Type()))
	case *types.Const:
		d.promises[name] = fmt.Sprintf("the %s %s", d.spell(object.Type()), object.Val().ExactString())
	default:
		d.promises[name] = d.spell(object.Type())
	}
}

// members describes what a type is made of, and its methods.
func (d describer) members(name string, t types.Type) {
	if structure, ok := t.Underlying().(*types.Struct); ok {
		d.fields(name, t, structure, map[*types.Struct]bool{})
	} else {
		d.promises["what underlies "+name] = d.spell(t.Underlying())
	}
	if types.Comparable(t) {
		d.promises["== on "+name] = present
	}
	for receiver, of := range map[string]types.Type{name: t, "*" + name: types.NewPointer(t)} {
		for method := range types.NewMethodSet(of).Methods() {
			if method.Obj().Exported() {
				d.promises[fmt.Sprintf("method (%s).%s", receiver, method.Obj().Name())] = d.spell(method.Type())
			}
		}
	}
}

// fields describes the exported fields that outer has from a struct, which is its own or an embedded one.
func (d describer) fields(name string, outer types.Type, structure *types.Struct, visited map[*types.Struct]bool) {
	if visited[structure] {
		return
	}
	visited[structure] = true
	for i := range structure.NumFields() {
		field := structure.Field(i)
		selected, index, _ := types.LookupFieldOrMethod(outer, true, field.Pkg(), field.Name())
		if field.Exported() && selected == field {
			key := "field " + name + "." + field.Name()
			d.promises[key] = fmt.Sprintf("%s with the JSON tag %q", d.spell(field.Type()), reflect.StructTag(structure.Tag(i)).Get("json"))
			if len(index) == 1 {
				d.promises[key+" in a literal"] = present
			}
		}
		if inner, ok := elementOf(field.Type()).Underlying().(*types.Struct); ok && field.Embedded() {
			d.fields(name, outer, inner, visited)
		}
	}
}

// elementOf returns what a pointer points to, and any other type as it is.
func elementOf(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// spell writes a type without aliases, and without the names of parameters.
func (d describer) spell(t types.Type) string {
	var parts []string
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		for argument := range t.TypeArgs().Types() {
			parts = append(parts, "["+d.spell(argument)+"]")
		}
		return d.nameOf(t) + strings.Join(parts, "")
	case *types.Pointer:
		return "*" + d.spell(t.Elem())
	case *types.Slice:
		return "[]" + d.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), d.spell(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", d.spell(t.Key()), d.spell(t.Elem()))
	case *types.Chan:
		kinds := map[types.ChanDir]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}
		return kinds[t.Dir()] + d.spell(t.Elem())
	case *types.Signature:
		return d.spellSignature(t)
	case *types.Struct:
		for field := range t.Fields() {
			parts = append(parts, field.Name()+" "+d.spell(field.Type()))
		}
		return "struct{" + strings.Join(parts, "; ") + "}"
	case *types.Interface:
		if !t.IsMethodSet() {
			return t.String()
		}
		for method := range t.Methods() {
			parts = append(parts, method.Name()+" "+d.spell(method.Type()))
		}
		return "interface{" + strings.Join(parts, "; ") + "}"
	case *types.TypeParam:
		return fmt.Sprintf("type parameter %d", t.Index())
	case *types.Basic:
		return types.Typ[t.Kind()].Name() // byte is uint8
	default:
		return t.String()
	}
}

func (d describer) spellSignature(s *types.Signature) string {
	text := "func"
	for parameter := range s.TypeParams().TypeParams() {
		text += "[" + d.spell(parameter.Constraint()) + "]"
	}
	text += "(" + d.spellTuple(s.Params())
	if s.Variadic() {
		text += "..."
	}
	return text + ") (" + d.spellTuple(s.Results()) + ")"
}

func (d describer) spellTuple(tuple *types.Tuple) string {
	var parts []string
	for variable := range tuple.Variables() {
		parts = append(parts, d.spell(variable.Type()))
	}
	return strings.Join(parts, ", ")
}

// nameOf returns a type's released name. A type of this module that had none may live in any package, since no
// caller can name it. Callers can still use its members, so they are described too. To callers such an interface
// is only its methods, and is spelt as those.
func (d describer) nameOf(t *types.Named) string {
	object := t.Obj()
	switch {
	case d.names[object] != "":
		return d.names[object]
	case object.Pkg() == nil:
		return object.Name()
	case !strings.HasPrefix(object.Pkg().Path(), modulePath+"/"):
		return qualified(object)
	}
	name := "internal " + object.Name()
	d.names[object] = name
	if types.IsInterface(t) {
		defer delete(d.names, object) // the name is only for an interface that mentions itself
		return d.spell(t.Underlying())
	}
	d.members(name, t.Origin())
	return name
}
