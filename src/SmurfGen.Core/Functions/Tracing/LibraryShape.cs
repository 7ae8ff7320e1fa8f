using SmurfGen.Core.Functions.Interpreting;
using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Tracing;

/// <summary>
/// What is known of a library function's graph: where it has values, which those are, and where it turns. Between its
/// turns it goes one way along each argument, so its extremes over a box are among a few calls.
/// </summary>
/// <param name="Domain">The first arguments for which it is not NaN.</param>
/// <param name="Image">Its values.</param>
internal sealed record LibraryShape(Interval Domain, Interval Image)
{
    // A library's result is within a few last places of the true one, and so may turn by that much.
    public const double LastPlaces = 4;

    private const double Infinity = double.PositiveInfinity;

    private static readonly Interval All = Interval.Everything;
    private static readonly Interval Positive = new(0, Infinity);
    private static readonly Interval Signs = new(-1, 1);
    private static readonly Interval Finite = new(double.MinValue, double.MaxValue);

    private static readonly Dictionary<string, LibraryShape> ByName = new (string Names, LibraryShape Shape)[]
    {
        ("Cbrt Sinh Asinh Atan AtanPi DegreesToRadians RadiansToDegrees", new(All, All)),
        ("Round ScaleB", new(All, All) { IsExact = true }),
        ("Exp Exp2 Exp10", new(All, Positive)),
        ("ExpM1 Exp2M1 Exp10M1 Expm1 ExponentialMinusOne", new(All, new(-1, Infinity))),
        ("Tanh Erf", new(All, Signs)),
        ("Erfc", new(All, new(0, 2))),
        ("Logistic", new(All, Interval.Unit)),
        ("Sqrt", new(Positive, Positive) { IsExact = true }),
        ("Log Log2 Log10", new(Positive, All)),
        ("LogP1 Log2P1 Log10P1 Log1p", new(new(-1, Infinity), All)),
        ("Asin AsinPi Atanh", new(Signs, All)),
        ("Acos AcosPi", new(Signs, Positive)),
        ("Acosh", new(new(1, Infinity), Positive)),
        ("Cosh", new(All, new(1, Infinity)) { TurnsAtZero = true }),
        ("Hypot Hypotenuse", new(All, Positive) { TurnsAtZero = true, AllVary = true }),
        ("Atan2 Atan2Pi", new(All, All) { TurnsAtZero = true, AllVary = true }),
        ("Pow", new(All, All) { TurnsAtZero = true, AllVary = true }),
        ("Sin", new(Finite, Signs) { Turns = new(Math.PI, Math.PI / 2) }),
        ("Cos", new(Finite, Signs) { Turns = new(Math.PI, 0) }),
        ("SinPi", new(Finite, Signs) { Turns = new(1, 0.5) }),
        ("CosPi", new(Finite, Signs) { Turns = new(1, 0) }),
        ("Tan", new(Finite, All) { Turns = new(Math.PI, Math.PI / 2) }),
    }.SelectMany(group => group.Names.Split(' ').Select(name => (name, group.Shape)))
        .ToDictionary(entry => entry.name, entry => entry.Shape);

    /// <summary>Whether its rounding never makes it turn.</summary>
    private bool IsExact { get; init; }

    /// <summary>Whether this holds for every argument, and not only for the first with the others constant.</summary>
    private bool AllVary { get; init; }

    /// <summary>Whether it may turn or jump where an argument passes 0.</summary>
    private bool TurnsAtZero { get; init; }

    /// <summary>Of a periodic function: where it reaches an end of its image.</summary>
    private Lattice Turns { get; init; }

    /// <summary>Null if nothing is known of a call on these arguments, of which the constant ones are points.</summary>
    public static LibraryShape? Of(LibraryCall call, Interval[] arguments)
    {
        if (!ByName.TryGetValue(call.Method, out LibraryShape? shape)
            || (!shape.AllVary && arguments.Skip(1).Any(argument => argument.Width > 0))
            || (call.Method == "Log" && arguments is [_, { Min: not > 1 }]))
        {
            return null;
        }

        // A negative number has only whole powers.
        return call.Method != "Pow" || (arguments[1].Width == 0 && arguments[1].Min % 1 == 0) ? shape
            : arguments[0].Min >= 0 || arguments[1].Width == 0 ? shape with { Domain = Positive, Image = Positive }
            : null;
    }

    /// <summary>Bounds on a function of this shape, given the arguments that vary.</summary>
    /// <param name="function">The function of those.</param>
    /// <param name="firstVaries">Whether the first of them is the call's first.</param>
    /// <param name="isFloat">Whether it gives a float.</param>
    public Encloser Bounds(Func<double[], double> function, bool firstVaries, bool isFloat)
    {
        double share = IsExact ? 0 : LastPlaces * (isFloat ? Roundoff.FloatShare : Roundoff.DoubleShare);
        double[] one = new double[1];
        double[] two = new double[2];
        return x =>
        {
            Interval first = firstVaries ? Domain.Within(x[0]) : x[0];
            if (Turns.Step > 0 && first.Width >= 2 * Turns.Step)
            {
                return Image;
            }

            Interval seen = x.Length == 1 ? Along(function, one, first) : OverBox(function, two, first, x[1]);
            if (first.Width == 0 && x[x.Length - 1].Width == 0)
            {
                return seen;
            }

            if (Turns.Step > 0)
            {
                seen = WithTurns(function, first, seen);
            }

            return Image.Within(seen.Hull((1 - share) * seen).Hull((1 + share) * seen));
        };
    }

    private Interval Along(Func<double[], double> function, double[] point, Interval first)
    {
        Interval seen = At(first.Min).Hull(At(first.Max));
        if (TurnsAtZero && first.Min < 0 && first.Max >= 0)
        {
            seen = seen.Hull(At(0)).Hull(At(-double.Epsilon));
        }

        return seen;

        Interval At(double argument)
        {
            point[0] = argument;
            return function(point) is var value && double.IsNaN(value) ? Image : Interval.Only(value);
        }
    }

    private Interval OverBox(Func<double[], double> function, double[] point, Interval first, Interval second)
    {
        return At(second.Min).Hull(At(second.Max)).Hull(At(second.Clamp(0)));

        Interval At(double argument)
        {
            point[1] = argument;
            return Along(function, point, first);
        }
    }

    private Interval WithTurns(Func<double[], double> function, Interval first, Interval seen)
    {
        Interval turns = Turns.Within(first.Widened(Roundoff.FloatShare * first.Size));
        if (turns.Width < 0)
        {
            return seen;
        }

        // Two turns, or a pole, take it to both ends.
        return turns.Width > 0 || Image != Signs ? Image : seen.Hull(Interval.Only(function([turns.Min]) < 0 ? -1 : 1));
    }
}
