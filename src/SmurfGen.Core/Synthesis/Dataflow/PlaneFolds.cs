using SmurfGen.Core.Functions.Tracing;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification.Bounds;

namespace SmurfGen.Core.Synthesis.Dataflow;

/// <summary>
/// The symmetries of a function of two values, guessed from samples: even or odd in either, and the two swapped. Each
/// fold leaves less of the plane, on whose other side the function is the same or is reflected.
/// </summary>
internal sealed class PlaneFolds
{
    private const int Samples = 64;

    // A symmetry holds to within what floats round away, as a share of the function's size.
    private const double Tolerance = 1e-5;

    // A curve has 16 bits, which are too few for a length of more than this many tolerances.
    private const double MostLevelsOfALength = 1 << 14;

    private readonly Graph graph;
    private readonly Region region;
    private readonly int sign;
    private readonly Func<double, double, double> function;
    private readonly List<(Node Truth, double Sum)> reflections = [];
    private readonly Node[] x;
    private readonly bool isSorted;

    /// <param name="graph">The plan's graph.</param>
    /// <param name="region">The function.</param>
    /// <param name="arguments">Its two values in the plan.</param>
    /// <param name="sign">−1 to count a zero among the negative values at each fold.</param>
    /// <param name="sorts">Whether to fold along the diagonal too.</param>
    public PlaneFolds(Graph graph, Region region, Node[] arguments, int sign = 1, bool sorts = true)
    {
        this.graph = graph;
        this.region = region;
        this.sign = sign;
        x = Array.ConvertAll(arguments, argument => graph.Affine(sign, argument));
        function = (a, b) => region.At(sign * a, sign * b);

        // One fold can be what lets the other hold, as for an angle.
        foreach (int side in ((int[])[0, 1, 0]).Where(side => x[side].Range is { Min: < 0, Max: > 0 }))
        {
            Node size = graph.Of(NodeKind.Abs, x[side]);
            Interval[] box = [side == 0 ? size.Range : x[0].Range, side == 1 ? size.Range : x[1].Range];
            if (Fold(box, (a, b) => side == 0 ? function(-a, b) : function(a, -b), x[side], graph.Constant(0)))
            {
                x[side] = size;
            }
        }

        Interval both = x[0].Range.Hull(x[1].Range);
        if (sorts && Fold([both, both], (a, b) => function(b, a), x[1], x[0]))
        {
            x = [graph.Of(NodeKind.Min, x), graph.Of(NodeKind.Max, x)];
            isSorted = true;
        }
    }

    public Node First => x[0];

    public Node Second => x[1];

    /// <summary>
    /// The whole function, given its value on what the folds leave. All reflections share one negation.
    /// </summary>
    public Node Undo(Node folded)
    {
        Node offset = graph.Constant(0);
        Node negates = graph.Constant(0);
        foreach ((Node truth, double sum) in Enumerable.Reverse(reflections))
        {
            offset = graph.Of(NodeKind.Select, truth, graph.Affine(-1, offset, sum), offset);
            negates = graph.Of(NodeKind.Select, truth, graph.Not(negates), negates);
        }

        return graph.Plus(offset, 1, graph.Of(NodeKind.Select, negates, graph.Affine(-1, folded), folded));
    }

    /// <summary>
    /// The whole function from a curve on the ratio of the lesser value to the greater. Null unless the function is
    /// homogeneous: of degree 0, like an angle, or of degree 1, like a length.
    /// </summary>
    public (Node Whole, Profile? Curve)? OnRatio(FittedNodes fittedNodes)
    {
        if (!isSorted || x[0].Range.Min < 0)
        {
            return null;
        }

        bool isAngle = GrowsOnDoublingBy(1);
        if (!isAngle && !GrowsOnDoublingBy(2))
        {
            return null;
        }

        // The hardware's quotient of two zeros saturates too.
        Node ratio = graph.Add(new Node(NodeKind.Quotient, x)
        {
            Name = nameof(OnRatio),
            Range = Interval.Unit,
            Function = at => at[1] > 0 ? at[0] / at[1] : 1,
        });
        double top = x[1].Range.Max;
        double scale = isAngle ? 1 : 1 / top;

        // A length's curve starts at about 1. Where its bits are scarce, that part is added and not stored.
        bool isScarce = !isAngle && function(0, top) > MostLevelsOfALength * fittedNodes.Tolerance;
        double start = isScarce ? scale * function(0, top) : 0;
        var ofRatio = new Curve(
            share => (scale * function(share * top, top)) - start,
            shares => (scale * region.Over([sign * top * shares, Interval.Only(sign * top)])) + -start);
        (Node curve, Profile? profile) = fittedNodes.Curve(ofRatio, ratio);
        Node folded =
            isAngle ? WithOrigin(curve, x[1]) : graph.Plus(graph.Of(NodeKind.Product, curve, x[1]), start, x[1]);
        return (Undo(folded), profile);
    }

    /// <summary>
    /// The whole function from a CORDIC, which fits no curve. Null unless what the folds leave is a multiple of the
    /// length of the two values, or a constant plus a multiple of their angle.
    /// </summary>
    public (Node Whole, Profile? Curve)? ByCordic()
    {
        if (x.Any(side => side.Range.Min < 0))
        {
            return null;
        }

        Interval[] box = [x[0].Range, x[1].Range];
        if (ConstantValue(box, (a, b) => function(a, b) - (Gain() * PortableMath.Hypot(a, b))) is 0)
        {
            return (Undo(graph.Affine(Gain(), graph.Of(NodeKind.Length, x))), null);
        }

        // The angle is taken from whichever axis makes the function rise with it.
        double[][] points = [[box[0].At(0.25), box[1].Max], [box[0].Max, box[1].At(0.25)]];
        double rise = function(points[1][0], points[1][1]) - function(points[0][0], points[0][1]);
        double perRadian = Math.Abs(rise / (AngleAt(points[1][0], points[1][1]) - AngleAt(points[0][0], points[0][1])));
        if (ConstantValue(box, (a, b) => function(a, b) - (perRadian * AngleAt(a, b))) is not { } offset)
        {
            return null;
        }

        Node angle = graph.Affine(perRadian, graph.Of(NodeKind.Angle, rise > 0 ? x : [x[1], x[0]]), offset);
        return (Undo(WithOrigin(angle, x)), null);

        double AngleAt(double a, double b) => rise > 0 ? Math.Atan2(a, b) : Math.Atan2(b, a);

        double Gain() => function(box[0].Max, box[1].Max) / PortableMath.Hypot(box[0].Max, box[1].Max);
    }

    private bool GrowsOnDoublingBy(double factor) =>
        ConstantValue([x[1].Range, x[1].Range], (a, b) => function(a, b) - (factor * function(a / 2, b / 2))) is 0;

    /// <summary>An angle, with the value that the method gives if some sides are all 0, if it gives any.</summary>
    private Node WithOrigin(Node angle, params Node[] sides)
    {
        double origin = function(0, 0);
        Node isOffOrigin = sides.Select(side => graph.Less(graph.Constant(0), side)).Aggregate(graph.Or);
        return double.IsNaN(origin) ? angle : graph.Select(isOffOrigin, angle, graph.Constant(origin));
    }

    /// <summary>
    /// Whether a mirror image is the function or its reflection. It is taken where one value is below another.
    /// </summary>
    private bool Fold(Interval[] box, Func<double, double, double> mirrored, Node low, Node high)
    {
        if (ConstantValue(box, (a, b) => mirrored(a, b) - function(a, b)) is 0)
        {
            return true;
        }

        double? sum = ConstantValue(box, (a, b) => mirrored(a, b) + function(a, b));
        if (sum is not null)
        {
            reflections.Add((graph.Of(NodeKind.Less, low, high), sum.Value));
        }

        return sum is not null;
    }

    /// <summary>
    /// The one value that something has all over a box, with its rounding noise taken off; null if it varies.
    /// </summary>
    private double? ConstantValue(Interval[] box, Func<double, double, double> value)
    {
        // Half of the samples are near the origin, where a function that saturates has its shape.
        var random = new SeededRandom(9);
        double[][] points = Arrays.Of(Samples, index => Array.ConvertAll(box, side =>
            side.Clamp(side.At(random.NextShare()) / (index % 2 == 0 ? 1 : 1 << (index / 2 % 8)))));
        double[] values = Array.ConvertAll(points, at => value(at[0], at[1]));
        double noise = Tolerance * Interval.Spanning(points.Select(at => function(at[0], at[1]))).Size;
        double middle = values.OrderBy(sample => sample).ElementAt(Samples / 2);
        if (!values.All(sample => Math.Abs(sample - middle) <= noise))
        {
            return null;
        }

        return Math.Abs(middle - Math.Round(middle)) <= noise ? Math.Round(middle) : middle;
    }
}
