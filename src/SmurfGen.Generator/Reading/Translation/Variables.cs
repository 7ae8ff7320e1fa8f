using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>
/// Where a routine's variables live. Its registers start with the receiver, the parameters, and the address of each
/// variable that it captures. A variable that a delegate may carry away gets a cell of its own outside the frame.
/// </summary>
internal sealed class Variables(Frame frame)
{
    private readonly Dictionary<ISymbol, Place> places = new(SymbolEqualityComparer.Default);
    private Place? self;

    /// <summary>Whether the caller can come to hold an address that this routine allocates.</summary>
    public bool AllocationsEscape { get; private set; }

    private Assembler Code => frame.Code;

    private IReadOnlyList<ISymbol> NeedingCells => frame.Body.MakesDelegates ? frame.Body.Captured : [];

    public void Enter()
    {
        ISymbol definition = frame.Routine.Instance.Definition;
        if (frame.Routine.IsEntry)
        {
            Entry.Reserve(frame);
        }

        List<IParameterSymbol> parameters = definition is IMethodSymbol method ? AddParameters(method) : [];
        int arguments = Code.Registers(0);
        IReadOnlyList<ISymbol> captures = frame.Body.CapturesOf(definition);
        foreach (ISymbol variable in captures)
        {
            places[variable] = Incoming(variable.ValueType()!, RefKind.Ref, frame.Routine.Use);
        }

        Code.SetParameters(arguments, captures.Count);
        foreach (IParameterSymbol parameter in parameters)
        {
            Place place = places[parameter];
            if (frame.Routine.IsEntry && parameter.RefKind != RefKind.Out)
            {
                Entry.Fill(frame, place, frame.Program.Parameters.First(input => input.Item.Name == parameter.Name));
            }

            if (self?.Storage.Find(parameter) is { } member)
            {
                places[parameter] = self[member];
                frame.Places.Store(places[parameter], frame.Places.Load(place));
            }
        }

        ISymbol? owner = definition.IsNestedFunction() ? definition : null;
        foreach (ISymbol variable in NeedingCells.Where(variable => owner.Is(Body.Owner(variable))))
        {
            MoveToCell(variable);
        }
    }

    /// <summary>Gives a scope's captured variables new cells, since each pass through it has its own.</summary>
    public void EnterScope(IEnumerable<ILocalSymbol> locals)
    {
        foreach (ILocalSymbol local in locals.Where(local => NeedingCells.Any(local.Is)))
        {
            Code.Emit(Op.Reserve, places[local].Register, c: places[local].Storage.Size);
        }
    }

    public Place This(SyntaxNode at) =>
        self ?? throw Refusals.Type(at, frame.Routine.Instance.Definition.ContainingType);

    public Place Find(ISymbol variable, SyntaxNode at)
    {
        if (places.TryGetValue(variable, out Place? place))
        {
            return place;
        }

        if (variable is not ILocalSymbol local)
        {
            // A primary constructor's parameter, which the struct's members read as a field.
            return self?.Storage.Find(variable) is { } member
                ? self[member]
                : throw Refusals.Type(at, variable.ContainingType);
        }

        places[local] = Create(frame.Storage(local.Type, at), local.RefKind);
        return places[local];
    }

    private List<IParameterSymbol> AddParameters(IMethodSymbol method)
    {
        SyntaxNode use = frame.Routine.Use;

        // Called as a static method, an extension member has a second symbol, which its body does not refer to.
        if (method is { IsImplicitlyDeclared: true, IsStatic: true }
            && frame.Sources.Declaration(method) is MethodDeclarationSyntax declaration)
        {
            method = (IMethodSymbol)frame.Sources.Model(declaration).GetDeclaredSymbol(declaration)!;
        }

        List<IParameterSymbol> parameters = [.. method.Parameters];
        if (frame.Sources.ExtensionReceiver(method) is { } receiver)
        {
            parameters.Insert(0, receiver);
        }
        else if (!method.IsStatic && !method.IsNestedFunction())
        {
            bool readOnly = method.IsReadOnly && !method.IsInitOnly && method.MethodKind != MethodKind.Constructor;
            self = Incoming(method.ContainingType, readOnly ? RefKind.In : RefKind.Ref, use);
        }

        foreach (IParameterSymbol parameter in parameters)
        {
            places[parameter] = Incoming(parameter.Type, frame.Routine.IsEntry ? RefKind.None : parameter.RefKind, use);
        }

        AllocationsEscape |= method.RefKind != RefKind.None || frame.Storage(method.ReturnType, use).HoldsAddresses;
        return parameters;
    }

    private Place Incoming(ITypeSymbol type, RefKind kind, SyntaxNode at)
    {
        Storage storage = frame.Storage(type, at);
        bool flat = kind == RefKind.None && storage.IsSequence && !frame.Element(storage, at).HoldsAddresses;
        AllocationsEscape |= storage.HoldsAddresses && !flat;
        return Create(storage, kind);
    }

    private Place Create(Storage storage, RefKind kind) => kind == RefKind.None
        ? Place.In(frame.New(storage))
        : Place.At(Code.Registers(1), storage) with { ReadOnly = kind is not (RefKind.Ref or RefKind.Out) };

    private void MoveToCell(ISymbol variable)
    {
        Storage storage = frame.Storage(variable.ValueType()!, frame.Routine.Use);
        Place cell = Place.At(Code.Compute(Op.Reserve, c: storage.Size), storage);
        if (places.TryGetValue(variable, out Place? parameter))
        {
            frame.Places.Store(cell, frame.Places.Load(parameter));
        }

        places[variable] = cell;
    }
}
