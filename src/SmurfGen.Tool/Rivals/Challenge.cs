using SmurfGen.Core.Backends;
using SmurfGen.Core.Backends.Verilog;
using SmurfGen.Core.Functions.Requirements;
using SmurfGen.Core.Functions.Sampling;
using SmurfGen.Core.Numerics;
using SmurfGen.Core.Text;
using SmurfGen.Core.Verification;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Hardware;
using SmurfGen.Tool.Loading;
using static SmurfGen.Core.Text.NumberText;

namespace SmurfGen.Tool.Rivals;

/// <summary>What every rival must do: give each output of the SMURF's function with no larger a mean error.</summary>
public sealed class Challenge
{
    private const int TrainingPoints = 2048;
    private const int TestPoints = 16384;

    // Lets a rival tie with an error of exactly zero despite floating-point rounding.
    private const double Tie = 1e-9;

    private readonly Subject subject;
    private readonly Sampler sampler;
    private readonly Interval[] ranges;

    public Challenge(Subject subject, CancellationToken cancellation)
    {
        this.subject = subject;
        Cancellation = cancellation;
        sampler = subject.NewSampler(cancellation);
        EquatableArray<OutputError> errors = subject.Design.Accuracy.Outputs;
        ranges = [.. errors.Select(error => error.FunctionRange)];
        Allowed = [.. errors.Select(e => Tie + (e.FunctionRange.Width > 0 ? e.Mean / e.FunctionRange.Width : 0))];
        Training = Sample(Points.Random(Inputs, TrainingPoints, seed: 11));
        Test = Sample(Points.Random(Inputs, TestPoints, seed: 12));
    }

    public CancellationToken Cancellation { get; }

    public int Inputs => sampler.Inputs;

    public int Outputs => sampler.Outputs;

    /// <summary>The SMURF's mean error in each output, as a share of that output's range.</summary>
    public double[] Allowed { get; }

    public Samples Training { get; }

    /// <summary>Nothing is fitted to these. They only decide whether a design is accurate enough.</summary>
    public Samples Test { get; }

    /// <summary>
    /// The function for our own search: inputs in u0.16, and results in units of their allowed errors.
    /// </summary>
    internal ReferenceFunction Reference => new Scaled(subject, ranges, Allowed);

    public string InputPort(int input) => subject.Names.Inputs[input];

    public string OutputPort(int output) => subject.Names.Result(output);

    /// <summary>
    /// Where to start looking for a result's width. Rounding to n levels costs about 0.25 / n, or less if the function
    /// has flat parts; one that the SMURF gives exactly has nothing but flat parts.
    /// </summary>
    public int FewestResultBits(int output) =>
        Allowed[output] < 2 * Tie ? 1 : Math.Max((int)Math.Ceiling(Math.Log2(0.125 / Allowed[output])), 1);

    public Samples Sample(double[][] points)
    {
        double[][] values = Arrays.Jagged<double>(Outputs, points.Length);
        try
        {
            for (int point = 0; point < points.Length; point++)
            {
                foreach ((int output, double value) in sampler.Sample(points[point]).Index())
                {
                    values[output][point] = ranges[output].ShareOf(value);
                }
            }
        }
        catch (ProblemException exception)
        {
            throw Failure(exception);
        }

        return new Samples(points, values);
    }

    public ToolException Failure(ProblemException exception) =>
        new(ProblemMessages.InFlags(exception.Problem, subject.Names.Module, subject.Inputs));

    /// <summary>Measures a candidate's model on the test points, and writes it out as a module.</summary>
    public Rival Finish(RivalCandidate candidate)
    {
        Port[] inputs = [.. candidate.Netlist.Inputs.TakeLast(Inputs).Select(port => new Port(port.Name, port.Bits))];
        int[][] results = Array.ConvertAll(
            Test.Points,
            point => candidate.Model([.. point.Zip(inputs, (share, port) => Points.Code(share, port.Bits))]));
        double[][] errors = Arrays.Of(Outputs, output => Arrays.Of(Test.Count, point => ranges[output].Width
            * Math.Abs(candidate.Scales[output].Decode(results[point][output]) - Test.Values[output][point])));
        var unit = new Unit(
            $"{subject.Names.Module}_{candidate.Kind}",
            candidate.Description,
            inputs,
            [.. candidate.Netlist.Outputs.TakeLast(Outputs).Select(port => new Port(port.Name, port.Bits))],
            candidate.Pace,
            "",
            candidate.Model)
        {
            IsStochastic = candidate.IsStochastic,
        };
        double[] means = Array.ConvertAll(errors, output => output.Average());
        return new Rival(unit with { Verilog = Write(unit, candidate, means) }, means.Max(), errors.Max(e => e.Max()));
    }

    private string Write(Unit unit, RivalCandidate candidate, double[] meanErrors)
    {
        var options = subject.Module with { Regenerate = $"smurfgen compare {subject.Arguments} --out ." };
        CodeWriter code = VerilogText.Header($"Module {unit.Module}, to compare with a SMURF.", options);
        code.Line($"// Design: {Words.Ascii(unit.Description)}");
        code.Line("// Inputs: code = floor((value - low) / (high - low) * 2^bits), saturating");
        foreach ((Port port, Interval domain) in unit.Inputs.Zip(subject.Circuit.Inputs.Select(input => input.Domain)))
        {
            code.Line($"//   - {port.Name}: {Facts.Ends(domain)}");
        }

        string handshake = unit.Pace.Handshake ? ", with the SMURF's handshake" : "";
        code.Line($"// Results: latency {unit.Pace.Latency}{handshake}");
        foreach ((int output, Interval range) in ranges.Index())
        {
            (double offset, double step) = candidate.Scales[output];
            code.Line($"//   - value = {Exact(range.Min + (offset * range.Width))} + {OutputPort(output)} * "
                + $"{Exact(step * range.Width)}; mean error {Short(meanErrors[output], 4)}");
        }

        VerilogPrinter.Write(code, unit.Module, candidate.Netlist, default);
        return code.ToString();
    }

    /// <summary>Each code of an input stands for the middle of its share of the domain.</summary>
    private sealed record Scaled(Subject Subject, Interval[] Ranges, double[] Allowed)
        : ReferenceFunction(Subject.Inputs.Count, Ranges.Length)
    {
        public override FunctionEvaluator NewEvaluator(CancellationToken cancellation)
        {
            Sampler sampler = Subject.NewSampler(cancellation);
            double[] shares = new double[Inputs];
            return (inputs, outputs) =>
            {
                long before = sampler.Steps;
                for (int input = 0; input < shares.Length; input++)
                {
                    shares[input] = inputs[input] + (Tables.InputFormat.Step / 2);
                }

                foreach ((int output, double value) in sampler.Sample(shares).Index())
                {
                    outputs[output] = Ranges[output].ShareOf(value) / Allowed[output];
                }

                return sampler.Steps - before;
            };
        }
    }
}
