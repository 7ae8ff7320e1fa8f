using Microsoft.CodeAnalysis;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Takes a value apart, for an assignment or a positional pattern.</summary>
internal static class Deconstruction
{
    /// <summary>A tuple's elements, or what a Deconstruct method gives.</summary>
    public static Value[] Parts(Frame frame, Value whole, IMethodSymbol? deconstruct, IOperation at)
    {
        if (whole.Storage.Form == Form.Tuple)
        {
            return [.. whole.Storage.Members.Select(member => whole[member])];
        }

        if (deconstruct is not { IsStatic: false } || whole.Storage.Form != Form.Struct)
        {
            throw Refusals.Construct(at);
        }

        if (deconstruct.IsImplicitlyDeclared)
        {
            return [.. deconstruct.Parameters
                .Select(p => Positional(whole, whole.Storage.Type.GetMembers(p.Name)[0], at))];
        }

        Place[] parts =
        [
            .. deconstruct.Parameters.Select(
                parameter => Place.In(frame.New(frame.Storage(parameter.Type, at.Syntax)))),
        ];
        frame.Calls.Call(deconstruct, null, Place.In(frame.Copy(whole)), parts, at.Syntax);
        return [.. parts.Select(frame.Places.Load)];
    }

    private static Value Positional(Value whole, ISymbol member, IOperation at) => member switch
    {
        IFieldSymbol field => whole[whole.Storage.Find(field)!],
        IPropertySymbol property when property.GetMethod.IsAutomatic() =>
            whole[whole.Storage.Find(property.BackingField()!)!],
        _ => throw Refusals.Construct(at),
    };
}
