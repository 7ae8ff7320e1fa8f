using System.Runtime.CompilerServices;
using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>Makes the nodes of a plan that are to be fitted, and finds their ranges.</summary>
/// <param name="probes">The points on which its nodes are seen.</param>
/// <param name="fitter">Keeps the profiles, which other plans need too.</param>
/// <param name="prefersSeen">Whether a curve covers only what its argument was seen to be, if that saves much.</param>
internal sealed class FittedNodes(ProbePoints probes, PartFitter fitter, bool prefersSeen)
{
    // A curve covers only the arguments that were seen if its proven range is this many times as wide.
    private const double MostLooseness = 16;

    // The same, where ranges that were seen are preferred.
    private const double LeastLooseness = 1.6;

    // A range that was seen is widened by this share at each end.
    private const double SeenMargin = 0.125;

    private readonly Graph graph = new();
    private readonly Dictionary<Node, Profile> curves = [];
    private readonly Dictionary<Node, double[]> values = [];

    /// <summary>The plan's graph.</summary>
    public Graph Graph => graph;

    public IReadOnlyDictionary<Node, Profile> Curves => curves;

    /// <summary>False once any range has been taken from samples.</summary>
    public bool IsSound { get; private set; } = true;

    /// <summary>The least of the largest errors that the results may have.</summary>
    public double Tolerance => fitter.Spec.MaxTolerances.Min();

    public Interval Seen(Node node) => Interval.Spanning(ValuesOf(node));

    /// <summary>A curve's node, and its profile unless its argument is constant.</summary>
    public (Node Node, Profile? Profile) Curve(Curve function, Node argument)
    {
        if (argument.IsConstant)
        {
            return (graph.Constant(function.At(argument.Constant)), null);
        }

        Profile fresh = ProfileOf(function, argument) ?? throw new Obstacle(graph.Site, "this has no values to fit");
        Profile profile = curves.Values.FirstOrDefault(fresh.IsSameAs) ?? fresh;
        Node curve = graph.Add(new Node(NodeKind.Opaque, argument)
        {
            Name = $"{curves.Values.TakeWhile(other => other != profile).Count()}",
            Function = x => profile.At(x[0]),
            Range = profile.Range,
            Lattice = profile.Lattice,
        });
        curves[curve] = profile;
        return (curve, profile);
    }

    /// <summary>A function of some values, which is a curve if only one of them varies.</summary>
    public Node Surface(string name, Func<double[], double> function, params Node[] x)
    {
        Node[] varying = [.. x.Where(operand => !operand.IsConstant).Distinct()];
        if (varying.Length < 2)
        {
            return varying is [var only]
                ? Curve(new Curve(at => Over(at), _ => Interval.Everything), only).Node
                : graph.Constant(Over());
        }

        Node surface = graph.Add(new Node(NodeKind.Opaque, varying) { Name = name, Function = Over });
        surface.Range = Widened(Seen(surface));
        IsSound = false;
        return surface.Range.Width > 0 ? surface : graph.Constant(surface.Range.Min);

        double Over(params double[] at) =>
            function(Array.ConvertAll(x, node => node.IsConstant ? node.Constant : at[Array.IndexOf(varying, node)]));
    }

    private static Interval Widened(Interval seen) => seen + (SeenMargin * seen.Width * new Interval(-1, 1));

    /// <summary>A range that is far too wide wastes bits, and may take in a pole.</summary>
    private Profile? ProfileOf(Curve function, Node argument)
    {
        Interval seen = Seen(argument);
        double looseness = prefersSeen ? LeastLooseness : MostLooseness;
        bool isNear = argument.Range.Width <= MostLooseness * seen.Width || argument.IsCountable;
        Profile? profile = isNear ? Over(argument.Range) : null;
        foreach (Interval narrower in (Interval[])[argument.Range.Within(Widened(seen)), seen])
        {
            if (profile is null || profile.Range.Width > looseness * profile.Over(seen).Width)
            {
                profile = Over(narrower);
                IsSound = false;
            }
        }

        return profile;

        Profile? Over(Interval domain) => fitter.Cache.Get(
            (function.Key ?? function, domain, argument.Lattice),
            () => Profile.Of(function, domain, argument.Lattice, fitter.Cancellation));
    }

    /// <summary>A node's value at each probe.</summary>
    private double[] ValuesOf(Node node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (values.TryGetValue(node, out double[]? known))
        {
            return known;
        }

        double[][] operands = Array.ConvertAll(node.Operands, ValuesOf);
        double[] x = new double[operands.Length];
        double[] results = new double[probes.Inputs.Length];
        for (int point = 0; point < results.Length; point++)
        {
            for (int operand = 0; operand < x.Length; operand++)
            {
                x[operand] = operands[operand][point];
            }

            results[point] = node.Kind == NodeKind.Input ? probes.Inputs[point][(int)node.Constant] : node.Apply(x);
        }

        values[node] = results;
        return results;
    }
}
