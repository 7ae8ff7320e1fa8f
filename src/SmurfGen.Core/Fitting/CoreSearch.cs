using SmurfGen.Core.Circuits;
using SmurfGen.Core.Problems;
using SmurfGen.Core.Searching;
using SmurfGen.Core.Tuning;
using States = SmurfGen.Core.EquatableArray<SmurfGen.Core.EquatableArray<int>>;

namespace SmurfGen.Core.Fitting;

/// <summary>
/// Chooses the stream core's chains and headroom. Without a tolerance it has the circuit's chains and no headroom. With
/// one, chains are tried by their number of weights, and each with the least headroom that serves, since headroom makes
/// a finite stream noisier.
/// </summary>
internal sealed class CoreSearch(Job job)
{
    // A core that the user did not size stays small enough to solve at once.
    private const int MostUnaskedWeights = 256;

    // The work of a solution grows about with the cube of its weights. This allows one of the largest.
    private const double Budget = 1.3 * Limits.MaxWeights * Limits.MaxWeights * Limits.MaxWeights;

    // The share of a tolerance that the rounding of the weights may take up. Errors add in squares.
    private const double RoundingShare = 0.2;

    // On each side, as a share of the range.
    private static readonly double[] Headrooms = [0, 0.05, 0.125, 0.25, 0.5, 1];

    private readonly Settings settings = job.Settings;
    private readonly Interval range =
        job.Settings.OutputRange ?? new Interval(job.Ranges.Min(r => r.Min), job.Ranges.Max(r => r.Max));

    private double spent;

    public SteadyState For(Circuit circuit) => settings.TargetCoreError is { } tolerance
        ? Search(Array.ConvertAll(job.Spans, own => job.MeanMargin * tolerance.For(own)), tolerance)
        : SteadyStateFit.Solve(job, ChainsOf(circuit), range);

    private States ChainsOf(Circuit circuit)
    {
        States[] choices = Arrays.Of(Limits.DefaultStates - Limits.MinStates + 1, more => new States(
        [
            .. circuit.Inputs.Select((_, input) => circuit.Sole?.Datapath.StatesOf(input) is { Count: > 0 } own
                ? own
                : settings.StatesOf(input, Limits.MinStates + more)),
        ]));
        return choices.Last(states => states == choices[0] || ChainSpace.Codewords(states) <= MostUnaskedWeights);
    }

    private SteadyState Search(double[] tolerances, Tolerance asked)
    {
        // States that the user set belong to the circuit; the core's are its own.
        var space = new ChainSpace(new Settings([.. settings.Inputs.Select(_ => new InputSettings())]), Kinds.Chains);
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
            if (open.Length == 0 || spent + Work(open[0]) > Budget)
            {
                throw new ProblemException(Missed(closest!, asked, ranOut: open.Length > 0));
            }

            // More headroom never raises the error, so the most of it tells whether these chains can do at all.
            tried.Add(open[0]);
            SteadyState core = Solve(open[0], headrooms[headrooms.Length - 1]);
            if (Miss(core) <= 1)
            {
                return headrooms.Take(headrooms.Length - 1).TakeWhile(_ => spent < Budget)
                    .Select(headroom => Solve(open[0], headroom)).FirstOrDefault(lower => Miss(lower) <= 1) ?? core;
            }

            closest = closest is null || Miss(core) < Miss(closest) ? core : closest;
        }

        double Miss(SteadyState core) =>
            core.Errors.Zip(tolerances, (error, most) => Figures.Ratio(error.Worse, most))
                .Max();

        SteadyState Solve(States states, double headroom)
        {
            spent += Work(states);
            var span = new Interval(range.Min - (headroom * range.Width), range.Max + (headroom * range.Width));
            return SteadyStateFit.Solve(
                job, states, span, span.Width > 0 ? RoundingShare * tolerances.Min() / span.Width : 1);
        }
    }

    private double Work(States states) =>
        job.Ranges.Length * ChainSpace.Codewords(states) * ChainSpace.Codewords(states) * ChainSpace.Codewords(states);

    private Problem Missed(SteadyState closest, Tolerance asked, bool ranOut)
    {
        double[] errors = [.. closest.Errors.Select(error => error.Worse)];
        string shape = string.Join(" × ", closest.Chains.Select(chain => chain.States));
        return new Problem(
            ProblemKind.TargetMissed,
            $"""
            no stream core that was tried meets
            {Setting.TargetCoreError}{(ranOut ? ", and the search's budget ran out" : "")}. The closest, with {shape}
            states, has mean error {errors.Max()}
            """,
            $"Use {new Assignment(Setting.TargetCoreError, Advice.Looser(job, asked, errors, job.MeanMargin))}");
    }
}
