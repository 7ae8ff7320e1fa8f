using SmurfGen.Core;
using SmurfGen.Core.Sampling;
using SmurfGen.Tool.Data.Smoothing;

namespace SmurfGen.Tool.Data;

/// <summary>A smooth fit to measurements, which stands in for their function.</summary>
/// <param name="Surfaces">One for each result.</param>
/// <param name="Box">What the surfaces' unit cube stands for.</param>
/// <param name="HeldOut">The rows on which errors are stated.</param>
/// <param name="Rows">How many rows the file has.</param>
/// <param name="EmptyShare">The share of the domain that was found to have none.</param>
internal sealed record DataOriginal(Surface[] Surfaces, Interval[] Box, HeldOut HeldOut, int Rows, double EmptyShare)
    : Original(Box.Length, Surfaces.Length)
{
    // The surfaces' own limits bound the time of a call, so it is charged too little to spend the sampler's budget.
    private const int Steps = 50;

    public override bool IsExact => false;

    /// <summary>Where the rows and the domain do not cover each other.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public override Evaluator NewEvaluator(CancellationToken cancellation)
    {
        double[] point = new double[Inputs];
        return (inputs, outputs) =>
        {
            for (int input = 0; input < point.Length; input++)
            {
                point[input] = Interval.Unit.Clamp(Box[input].ShareOf(inputs[input]));
            }

            for (int output = 0; output < Surfaces.Length; output++)
            {
                outputs[output] = Surfaces[output].At(point);
            }

            return Steps;
        };
    }
}
