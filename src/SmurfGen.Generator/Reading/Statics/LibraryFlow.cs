using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using SmurfGen.Generator.Symbols;

namespace SmurfGen.Generator.Reading.Statics;

/// <summary>Follows an array through a call that has no source. Each method gives the call if that leads on.</summary>
internal sealed class LibraryFlow(ArrayFlow flow, Trail trail)
{
    public IOperation? Argument(IOperation value, IArgumentOperation argument)
    {
        IParameterSymbol parameter = argument.Parameter!;
        IOperation call = argument.Parent!;
        if (parameter.ContainingSymbol.FullName() == "System.MemoryExtensions.AsSpan")
        {
            return call;
        }

        if (LibraryUses.Inspects(parameter))
        {
            flow.Print(value, call);
            return null;
        }

        if (!LibraryUses.OnlyReads(parameter))
        {
            trail.Doubtful |= LibraryUses.SeemsToRead(parameter) || parameter.ContainingSymbol.Name == "AsSpan";
            trail.Hazards.Add(new Hazard(call.Syntax, LibraryUses.IsDestination(parameter), trail.Doubtful));
            return null;
        }

        if (value.WithoutImplicitConversions().Type.IsFlat())
        {
            trail.Doubtful = true;
            return LibraryUses.ReturnsItsInput(parameter.ContainingSymbol) ? call : null;
        }

        if (call is IInvocationOperation { Instance: not null })
        {
            trail.Doubt(call);
        }

        return HandOut(call);
    }

    public IOperation? Receiver(IOperation value, IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        ITypeSymbol? type = value.WithoutImplicitConversions().Type;
        if (method.Name == "Slice")
        {
            return call;
        }

        if (LibraryUses.WritesReceiver(method) || (method.Name is "CopyTo" or "TryCopyTo" && !type.IsFlat()))
        {
            trail.Write(call);
            return null;
        }

        if (!LibraryUses.OnlyReadsReceiver(method))
        {
            trail.Doubt(call);
            return null;
        }

        // A span's enumerator gives references to the elements.
        bool lends = method.Name == "GetEnumerator" && type?.Name == "Span";
        trail.Doubtful |= method.Name is not ("Clone" or "ToArray");
        return method.Name == nameof(GetType) || (type.IsFlat() && !lends) ? null : HandOut(call);
    }

    /// <summary>A method that reads a sequence of arrays may give them to its callbacks, outputs and caller.</summary>
    private IOperation? HandOut(IOperation call)
    {
        foreach (IArgumentOperation other in call.ChildOperations.OfType<IArgumentOperation>())
        {
            if (other.Parameter?.Type.TypeKind == TypeKind.Delegate)
            {
                trail.Branch(doubtful: true, () => Callback(other.Value, call));
            }
            else if (other.Parameter is { } output && LibraryUses.IsDestination(output) && output.Type.CanHoldArray())
            {
                trail.Doubt(call);
            }
        }

        // The call may well pick out other arrays than the one that is followed.
        trail.Doubtful |= flow.StartsFlat;
        return call is IInvocationOperation { TargetMethod: var method } && LibraryUses.Projects(method) ? null : call;
    }

    private void Callback(IOperation callback, IOperation call)
    {
        switch ((callback as IDelegateCreationOperation)?.Target)
        {
            case IAnonymousFunctionOperation lambda:
                foreach (IParameterReferenceOperation use in lambda.Descendants().OfType<IParameterReferenceOperation>()
                    .Where(use => use.Parameter.ContainingSymbol.Is(lambda.Symbol)))
                {
                    flow.Trace(use, doubtful: true);
                }

                break;
            case IMethodReferenceOperation { Method: var method }:
                foreach (IParameterSymbol parameter in method.Parameters.Where(p => p.Type.CanHoldArray()
                    && !LibraryUses.Inspects(p)))
                {
                    trail.Pass(method, parameter.Ordinal, call);
                }

                break;
            default:
                trail.Lose(call);
                break;
        }
    }
}
