using SmurfGen.Core.Circuits.Unary;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Verification;
using SmurfGen.Runtime;
using SmurfGen.Tool.Common;

namespace SmurfGen.Tool.Data;

/// <summary>A smooth fit to measurements, which stands in for their function.</summary>
/// <param name="Table">The measurements.</param>
/// <param name="Fits">For each result, a function on the unit cube.</param>
/// <param name="Box">What that cube stands for.</param>
/// <param name="HeldOut">The rows on which mean errors are stated.</param>
/// <param name="Rows">The rows on which largest errors are.</param>
internal sealed record DataFunction(
    Measurements Table, Func<double[], double>[] Fits, Interval[] Box, HeldOut HeldOut, EveryRow Rows)
    : ReferenceFunction(Box.Length, Fits.Length)
{
    // The fits' own limits bound the time of a call, so it is charged too little to spend the sampler's budget.
    private const int Steps = 50;

    /// <summary>A plane that is fitted to the same rows, and held to the same others.</summary>
    public required HeldOut Plane { get; init; }

    /// <summary>The share of the domain that was found to have no rows.</summary>
    public double EmptyShare { get; init; }

    /// <summary>Where the rows and the domain do not cover each other.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public override FunctionEvaluator NewEvaluator(CancellationToken cancellation)
    {
        double[] point = new double[Inputs];
        return (inputs, outputs) =>
        {
            for (int input = 0; input < point.Length; input++)
            {
                point[input] = Interval.Unit.Clamp(Box[input].ShareOf(inputs[input]));
            }

            for (int output = 0; output < Fits.Length; output++)
            {
                outputs[output] = Fits[output](point);
            }

            return Steps;
        };
    }

    /// <summary>The same design, with the errors of its circuit and its stream core measured on the rows.</summary>
    public Design Restate(Design design, CancellationToken cancellation)
    {
        SteadyState core = design.RequireCore();
        RowError[] solved = CoreErrors(core.Weights.SelectMany(weights => weights));
        RowError[] rounded =
            CoreErrors(core.Thresholds.SelectMany(table => table).Select(t => (double)t / (1 << core.RandomBits)));
        RowError[] unseen = HeldOut.Errors(HeldOut.Model(design.Circuit));
        IEnumerable<OutputError> errors = Rows.Worst(design.Circuit, cancellation).Select((worst, output) =>
            new OutputError(unseen[output].Mean, worst.Error, [.. worst.Row.Point], Rows.Spans[output])
            {
                Bias = unseen[output].Bias,
                Reversals = design.Accuracy.Outputs[output].Reversals,
            });
        return design with
        {
            Accuracy = new Accuracy([.. errors], HeldOut.Coverage, Rows.Saturates) { MaxIsOnEveryRow = true },
            SteadyState = core with { Errors = [.. solved.Zip(rounded, (a, b) => new CoreError(a.Mean, b.Mean))] },
        };

        RowError[] CoreErrors(IEnumerable<double> weights)
        {
            SteadyStateModel model = CoreModel.Of(design.Circuit, core, weights);
            double[] results = new double[Outputs];
            return HeldOut.Errors(point =>
            {
                model.Expected(point, results);
                return results;
            });
        }
    }
}
