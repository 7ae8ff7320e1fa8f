using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Translation;

/// <summary>Lowers a whole routine, adding what the compiler supplies around the code that the user wrote.</summary>
internal static class RoutineBodies
{
    public static void Lower(ProgramBuilder program, Routine routine)
    {
        switch (routine.Instance.Definition)
        {
            case IFieldSymbol field:
                StaticInitialiser(program, routine, field);
                break;
            case IMethodSymbol method when !program.Sources.Declares(method):
                LibraryThunk(Open(program, routine, new Body([], program.Sources)), method);
                break;
            case IMethodSymbol { MethodKind: MethodKind.Constructor } constructor:
                Constructor(program, routine, constructor);
                break;
            case IMethodSymbol { MethodKind: MethodKind.PropertyGet, AssociatedSymbol: IPropertySymbol property } getter
                when getter.IsAutomatic() && property.BackingField() is { } field:
                AutomaticGetter(Open(program, routine, new Body([], program.Sources)), field);
                break;
            case IMethodSymbol method:
                Method(program, routine, method);
                break;
        }
    }

    private static Frame Open(ProgramBuilder program, Routine routine, Body body)
    {
        var frame = new Frame(program, routine, body);
        frame.Variables.Enter();
        return frame;
    }

    private static void StaticInitialiser(ProgramBuilder program, Routine routine, IFieldSymbol field)
    {
        var initialiser =
            program.Sources.Read(field.Initialiser()!) as ISymbolInitializerOperation ?? throw Refusals.Broken();
        Frame frame = Open(program, routine, new Body([initialiser], program.Sources));
        Value value = frame.Expressions.Read(initialiser.Value, frame.Storage(field.Type, initialiser.Syntax));
        int address = frame.Code.Constant(program.Statics[routine.Instance].Address);
        frame.Places.Store(Place.At(address, value.Storage), value);
        frame.Statements.Return(frame.Nothing);
    }

    /// <summary>Gives a delegate such as Math.Sin a routine to point at.</summary>
    private static void LibraryThunk(Frame frame, IMethodSymbol method)
    {
        SyntaxNode use = frame.Routine.Use;
        Emitter call = LibraryMembers.Find(frame, method, method.ContainingType, use);
        frame.Statements.Return(
            call([.. method.Parameters.Select(p => frame.Places.Load(frame.Variables.Find(p, use)))]));
    }

    /// <summary>Only a call through an interface needs this; elsewhere the field is read directly.</summary>
    private static void AutomaticGetter(Frame frame, IFieldSymbol field)
    {
        SyntaxNode use = frame.Routine.Use;
        Place? self = field.IsStatic ? null : frame.Variables.This(use);
        frame.Statements.Return(frame.Places.Load(self?[self.Storage.Find(field)!] ?? frame.Places.Static(field, use)));
    }

    private static void Method(ProgramBuilder program, Routine routine, IMethodSymbol method)
    {
        IOperation? block = routine.Enclosing?.BlockOf(method);
        if (routine.Enclosing is null && program.Sources.Declaration(method) is { } declaration)
        {
            block = program.Sources.Read(declaration);
            if (block is IMethodBodyBaseOperation both)
            {
                block = both.BlockBody ?? both.ExpressionBody;
            }
        }

        if (block is null || method.IsAsync)
        {
            throw Refusals.NoBody(routine.Use, method);
        }

        Frame frame = Open(program, routine, routine.Enclosing ?? new Body([block], program.Sources));
        frame.Statements.Lower(block);
        if (method.ReturnsVoid)
        {
            frame.Statements.Return(frame.Nothing);
        }
        else if (frame.Code.EndIsReachable())
        {
            program.Sources.Doubt(block.Syntax);
            frame.Throw(Failures.Invalid);
        }
    }

    private static void Constructor(ProgramBuilder program, Routine routine, IMethodSymbol constructor)
    {
        Sources sources = program.Sources;
        var body = constructor.IsPrimaryConstructor()
            ? null
            : sources.Read(sources.Declaration(constructor)!) as IConstructorBodyOperation
                ?? throw Refusals.NoBody(routine.Use, constructor);
        IInvocationOperation? chained =
            body?.Initializer?.DescendantsAndSelf().OfType<IInvocationOperation>().FirstOrDefault();
        chained = chained is { TargetMethod.IsImplicitlyDeclared: false } ? chained : null;
        (IFieldSymbol Field, IOperation? Value)[] fields =
        [
            .. from field in constructor.ContainingType.GetMembers().OfType<IFieldSymbol>()
               where !field.IsStatic && chained is null
               let initialiser = field.Initialiser() is { } clause ? sources.Read(clause) : null
               select (field, (initialiser as ISymbolInitializerOperation)?.Value),
        ];
        Frame frame =
            Open(program, routine, new Body(fields.Select(f => f.Value).Append(body).OfType<IOperation>(), sources));
        Place self = frame.Variables.This(routine.Use);
        foreach ((IFieldSymbol field, IOperation? value) in fields)
        {
            Place target = self[self.Storage.Find(field)!];
            if (value is not null)
            {
                frame.Places.Store(target, frame.Expressions.Read(value, target.Storage));
            }
            else if (field.AssociatedSymbol is { } property && sources.Declaration(property) is ParameterSyntax)
            {
                IParameterSymbol positional =
                    constructor.Parameters.First(parameter => parameter.Name == property.Name);
                frame.Places.Store(target, frame.Places.Load(frame.Variables.Find(positional, routine.Use)));
            }
        }

        if (chained is not null)
        {
            frame.Calls.Invoke(chained);
        }

        frame.Statements.Lower(body?.BlockBody ?? body?.ExpressionBody);
        frame.Statements.Return(frame.Nothing);
    }
}
