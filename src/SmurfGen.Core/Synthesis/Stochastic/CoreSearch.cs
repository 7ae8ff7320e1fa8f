using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Numerics;
using States = SmurfGen.Core.Numerics.EquatableArray<SmurfGen.Core.Numerics.EquatableArray<int>>;

namespace SmurfGen.Core.Synthesis.Stochastic;

/// <summary>
/// Chooses the stream core's chains and headroom. Without a tolerance it has the circuit's chains and no headroom. With
/// one, chains are tried by their number of weights, and each with the least headroom that serves, since headroom makes
/// a finite stream noisier.
/// </summary>
internal sealed class CoreSearch(Specification spec, SearchState search)
{
    // A core that the user did not size stays small enough to solve at once.
    private const int MostUnaskedWeights = 256;

    // The work of a solution grows about with the cube of its weights. This allows one of the largest.
    private const double MostWork = 1.3 * Limits.MaxWeights * Limits.MaxWeights * Limits.MaxWeights;

    // The share of a tolerance that the rounding of the weights may take up. Errors add in squares.
    private const double RoundingShare = 0.2;

    // On each side, as a share of the range.
    private static readonly double[] Headrooms = [0, 0.05, 0.125, 0.25, 0.5, 1];

    private readonly Settings settings = spec.Settings;
    private readonly Interval range =
        spec.Settings.OutputRange ?? new Interval(spec.Ranges.Min(r => r.Min), spec.Ranges.Max(r => r.Max));

    private double spent;

    public SteadyState For(Circuit circuit) => settings.TargetCoreError is { } tolerance
        ? Search([.. spec.Spans.Select(span => spec.MeanMargin * tolerance.For(span))], tolerance)
        : SteadyStateFit.Solve(search, ChainsOf(circuit), range);

    private States ChainsOf(Circuit circuit)
    {
        States[] choices = Arrays.Of(Limits.DefaultStates - Limits.MinStates + 1, more => new States(
        [
            .. circuit.Inputs.Select((_, input) => circuit.StatesOf(input) is { Count: > 0 } circuitStates
                ? circuitStates
                : settings.StatesOf(input, Limits.MinStates + more)),
        ]));
        return choices.Last(states => states == choices[0] || ChainSpace.Codewords(states) <= MostUnaskedWeights);
    }

    private SteadyState Search(double[] tolerances, Tolerance asked)
    {
        // States that the user set belong to the circuit; the core's are its own.
        var space =
            new ChainSpace(new Settings([.. settings.Inputs.Select(_ => new InputSettings())]), CircuitKinds.Chains);
        double[] headrooms = settings.OutputRange is null ? Headrooms : [0];
        var tried = new HashSet<States>();
        SteadyState? closest = null;
        while (true)
        {
            States[] open =
            [
                .. space.Uniform().Concat(closest is null ? [] : space.Neighbours(closest.States, 1))
                    .Where(states => !tried.Contains(states) && ChainSpace.Codewords(states) <= Limits.MaxWeights)
                    .OrderBy(states => ChainSpace.Codewords(states)),
            ];
            if (open.Length == 0 || spent + Work(open[0]) > MostWork)
            {
                throw new ProblemException(Refusal(closest!, asked, ranOut: open.Length > 0));
            }

            // More headroom never raises the error, so the most of it tells whether these chains can do at all.
            tried.Add(open[0]);
            SteadyState core = Solve(open[0], headrooms[headrooms.Length - 1]);
            if (ErrorRatio(core) <= 1)
            {
                return headrooms.Take(headrooms.Length - 1).TakeWhile(_ => spent < MostWork)
                    .Select(headroom => Solve(open[0], headroom))
                    .FirstOrDefault(lower => ErrorRatio(lower) <= 1) ?? core;
            }

            if (closest is null || ErrorRatio(core) < ErrorRatio(closest))
            {
                closest = core;
            }
        }

        double ErrorRatio(SteadyState core) =>
            core.Errors.Zip(tolerances, (error, most) => Figures.Ratio(error.Worse, most))
                .Max();

        SteadyState Solve(States states, double headroom)
        {
            spent += Work(states);
            var span = new Interval(range.Min - (headroom * range.Width), range.Max + (headroom * range.Width));
            return SteadyStateFit.Solve(
                search, states, span, span.Width > 0 ? RoundingShare * tolerances.Min() / span.Width : 1);
        }
    }

    private double Work(States states) =>
        spec.Outputs * ChainSpace.Codewords(states) * ChainSpace.Codewords(states) * ChainSpace.Codewords(states);

    private Problem Refusal(SteadyState closest, Tolerance asked, bool ranOut)
    {
        double[] errors = [.. closest.Errors.Select(error => error.Worse)];
        double reached = spec.InUnitsOf(asked, errors).DefaultIfEmpty().Max();
        double looser = Figures.RoundUp(Specification.AdviceMargin / spec.MeanMargin * reached, 3);
        string shape = string.Join(" × ", closest.Chains.Select(chain => chain.States));
        return new Problem(
            ProblemKind.TargetMissed,
            $"""
            no stream core that was tried meets
            {Setting.TargetCoreError}{(ranOut ? ", and the search's budget ran out" : "")}. The closest, with {shape}
            states, has mean error {errors.Max()}
            """,
            $"Use {new Assignment(Setting.TargetCoreError, asked with { Value = looser })}");
    }
}
