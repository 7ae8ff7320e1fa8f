using SmurfGen.Core.Netlists;
using SmurfGen.Core.Numerics;
using SmurfGen.Tool.Common;
using SmurfGen.Tool.Hardware;

namespace SmurfGen.Tool.Rivals.Polynomials;

/// <summary>Writes polynomials as a module: in one clock, or with a register after each of Horner's steps.</summary>
public sealed class PolynomialUnit
{
    private readonly Challenge challenge;
    private readonly Horner[] outputs;
    private readonly int[] inputBits;
    private readonly int degree;
    private readonly bool pipelined;

    public PolynomialUnit(Challenge challenge, IEnumerable<Horner> polynomials, bool pipelined)
    {
        this.challenge = challenge;
        this.pipelined = pipelined;
        outputs = [.. polynomials.Select(horner => horner.Tightened(challenge.Inputs))];
        inputBits = Arrays.Of(challenge.Inputs, input => Math.Max(1, outputs.Max(output => output.InputBits(input))));
        degree = outputs.Max(output => output.Degree);
    }

    /// <summary>
    /// The unit that one would write without searching: every term of a degree, one word length throughout, and
    /// degree + 1 pipeline stages.
    /// </summary>
    public static Rival Plain(Challenge challenge, int degree, int bits)
    {
        Recipe recipe = Recipe.Uniform(challenge.Inputs, degree, bits, gain: 1);
        int[][] codes = challenge.Training.Codes(Horner.CodeBits);
        IEnumerable<Horner> polynomials =
            from values in challenge.Training.Values
            let trial = HornerBuilder.Build(recipe, codes, values)
                ?? throw new ToolException("A coefficient overflows.")
            let dropped = Math.Max(trial.Horner.Tightened(challenge.Inputs).ResultBits - bits, 0)
            select HornerBuilder.Build(recipe with { DroppedBits = dropped }, codes, values)!.Horner;
        return challenge.Finish(new PolynomialUnit(challenge, polynomials, pipelined: true).Build());
    }

    public RivalCandidate Build()
    {
        var net = new NetlistBuilder();
        Signal[][] inputs = Arrays.Of(challenge.Inputs, input =>
        {
            List<Signal> delayed = [net.Input(challenge.InputPort(input), inputBits[input])];
            while (pipelined && delayed.Count <= degree)
            {
                delayed.Add(RivalCandidate.Delay(net, $"in{input}_q{delayed.Count}", delayed[^1]));
            }

            return delayed.ToArray();
        });
        net.Paragraph("""
            Horner's form. Each row is a partial product, cut off at its sum's last bit; inverted bits and the
            constant stand for sign extension and negation.
            """);
        foreach ((int output, Horner horner) in outputs.Index())
        {
            Expression root = Elaborate(net, output, horner.Root, inputs);
            RivalCandidate.AddResult(
                net, challenge.OutputPort(output), root.Take(horner.DroppedBits, horner.ResultBits));
        }

        return new RivalCandidate(
            "polynomial",
            $"degree {degree}, {string.Join(" + ", inputBits)} input bits, "
                + $"{string.Join(" + ", outputs.Select(output => output.ResultBits))} result bits"
                + (pipelined ? $", {degree + 1} stages" : ""),
            net.Build(),
            [.. outputs.Select(output => output.Scale)],
            new Pace(Latency: pipelined ? degree + 1 : 1),
            Model);
    }

    private int[] Model(int[] codes)
    {
        int[][] point = Arrays.Of(codes.Length, i => new[] { codes[i] << (Horner.CodeBits - inputBits[i]) });
        return Array.ConvertAll(outputs, output => output.Evaluate(point)[0]);
    }

    /// <summary>A sum and all that feed it, given each input after every number of clocks.</summary>
    private Expression Elaborate(NetlistBuilder net, int output, Sum sum, Signal[][] inputs)
    {
        string name = $"out{output}_term{sum.Term}";
        var children = sum.Children.ToDictionary(child => child.Term, child => Elaborate(net, output, child, inputs));
        Expression total = new Constant(sum.Bits, 0).Literal(sum.Constant);
        foreach ((int index, Row row) in sum.Rows.Index())
        {
            Signal input = inputs[row.Input][pipelined ? degree - sum.Degree : 0];
            Expression source = row.Child is { } child ? children[child.Term] : input;
            Expression gate = row.Child is null ? Expression.One
                : row.GateBit == 0 ? ~input[input.Bits - 1]
                : input[input.Bits - 1 - row.GateBit];
            Expression bits = source.Take(source.Bits - row.Width, row.Width) & gate.Repeat(row.Width);
            total += net.Wire($"{name}_row{index}", bits ^ bits.Literal(row.Flip)).Take(-row.Lift, sum.Bits);
        }

        return pipelined && sum.Term > 0 ? RivalCandidate.Delay(net, name + "_q", total) : net.Wire(name, total);
    }
}
