using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>
/// A value that patterns test. The compiler calls each of its getters at most once in a switch, skips those that it
/// does not need, and may or may not call them on a copy. So results are kept, and a getter may change nothing.
/// </summary>
internal sealed record Subject(Value Value)
{
    /// <summary>The members that lead here from the tested expression.</summary>
    private string Path { get; init; } = "";

    /// <summary>Null outside a switch, where no 'when' clause can come between two calls.</summary>
    private Results? Kept { get; init; }

    public static Subject Of(Frame frame, IOperation value, IEnumerable<IOperation> patterns)
    {
        Value input = frame.Expressions.Snapshot(value);
        int calls = patterns.SelectMany(pattern => pattern.DescendantsAndSelf())
            .Count(part => part is IRecursivePatternOperation or IPropertySubpatternOperation);
        return new Subject(input) { Kept = new Results(frame.Code.Zeros(calls)) };
    }

    public Subject Member(Frame frame, IOperation member)
    {
        Value[] Read()
        {
            Value value = default;
            frame.Places.WithReceiver(Place.In(Value), () => value = frame.Expressions.Snapshot(member));
            return [value];
        }

        string path = $"{Path}.{(member as IMemberReferenceOperation)?.Member.Name}";
        bool runsCode = member is IPropertyReferenceOperation reference && !reference.Property.GetMethod.IsAutomatic();
        Value[] result = runsCode ? Once(frame, path, () => Guarded(frame, Read)) : Read();
        return this with { Value = result[0], Path = path };
    }

    public Subject[] Parts(Frame frame, IRecursivePatternOperation pattern)
    {
        var deconstruct = pattern.DeconstructSymbol as IMethodSymbol;
        string path = $"{Path}/{pattern.DeconstructionSubpatterns.Length}";
        Value[] parts = Value.Storage.Form == Form.Struct
            && deconstruct is { IsImplicitlyDeclared: false, IsStatic: false }
            ? Once(frame, path, () => Guarded(frame, () => Deconstruct(frame, deconstruct, pattern.Syntax)))
            : Deconstruction.Parts(frame, Value, deconstruct, pattern);
        return [.. parts.Select((part, index) => this with { Value = part, Path = $"{path}:{index}" })];
    }

    private static Value[] Guarded(Frame frame, Func<Value[]> call)
    {
        int outer = frame.Code.Compute(Op.Guard);
        Value[] values = call();
        frame.Code.Emit(Op.Unguard, b: outer);
        return values;
    }

    // The results need cells above the guard, since the caller's registers are below it.
    private Value[] Deconstruct(Frame frame, IMethodSymbol method, SyntaxNode at)
    {
        Place[] cells =
        [
            .. method.Parameters.Select(parameter => frame.Storage(parameter.Type, at))
                .Select(storage => Place.At(frame.Code.Compute(Op.Reserve, c: storage.Size), storage)),
        ];
        frame.Calls.Call(method, null, Place.In(Value), cells, at);
        return [.. cells.Select(frame.Places.Load)];
    }

    private Value[] Once(Frame frame, string path, Func<Value[]> call)
    {
        if (Kept is null)
        {
            return call();
        }

        if (!Kept.Paths.Contains(path))
        {
            Kept.Paths.Add(path);
        }

        int done = Kept.Flags + Kept.Paths.IndexOf(path);
        frame.Code.When(false, done, () =>
        {
            Value[] values = call();
            if (!Kept.Values.TryGetValue(path, out Value[]? kept))
            {
                kept = [.. values.Select(value => frame.New(value.Storage))];
                Kept.Values[path] = kept;
            }

            frame.Code.Move(kept[0].Register, frame.Calls.Pack(values), values.Sum(value => value.Size));
            frame.Code.MoveLast(done, frame.Code.Constant(1));
        });
        return Kept.Values[path];
    }

    /// <summary>What one switch has called so far. Each path has a flag, in the registers from the first.</summary>
    private sealed record Results(int Flags)
    {
        public List<string> Paths { get; } = [];

        public Dictionary<string, Value[]> Values { get; } = [];
    }
}
