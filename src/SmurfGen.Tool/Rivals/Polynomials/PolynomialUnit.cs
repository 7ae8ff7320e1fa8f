using SmurfGen.Core;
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
        (this.challenge, this.pipelined) = (challenge, pipelined);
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
        return challenge.Finish(new PolynomialUnit(challenge, polynomials, pipelined: true).Draft());
    }

    public Draft Draft()
    {
        var code = new CodeWriter(2);
        code.Line("""
            // Horner's form. Each row is a partial product, cut off at its sum's last bit; inverted bits and the
            // constant stand for sign extension and negation.
            """);
        for (int input = 0; pipelined && input < challenge.Inputs; input++)
        {
            for (int delay = 1; delay <= degree; delay++)
            {
                code.Line($"reg  [{inputBits[input] - 1}:0] {Delayed(input, delay)};");
                code.Line($"always @(posedge clk_i) {Delayed(input, delay)} <= {Delayed(input, delay - 1)};");
            }
        }

        foreach ((int output, Horner horner) in outputs.Index())
        {
            foreach (Sum sum in horner.Root.All)
            {
                WriteSum(code, output, sum);
            }

            code.Line($"always @(posedge clk_i) {challenge.OutputPort(output)} <= "
                + $"{Name(output, horner.Root)}[{horner.Root.Bits - 1}:{horner.DroppedBits}];");
        }

        return new Draft(
            "polynomial",
            $"degree {degree}, {string.Join(" + ", inputBits)} input bits, "
                + $"{string.Join(" + ", outputs.Select(output => output.ResultBits))} result bits"
                + (pipelined ? $", {degree + 1} stages" : ""),
            inputBits,
            [.. outputs.Select(output => (output.ResultBits, output.Scale))],
            new Pace(Latency: pipelined ? degree + 1 : 1),
            code.ToString(),
            Model);
    }

    private static string Name(int output, Sum sum) => $"out{output}_term{sum.Term}";

    private int[] Model(int[] codes)
    {
        int[][] point = Arrays.Of(codes.Length, i => new[] { codes[i] << (Horner.CodeBits - inputBits[i]) });
        return Array.ConvertAll(outputs, output => output.Evaluate(point)[0]);
    }

    private string Delayed(int input, int delay) => challenge.InputPort(input) + (delay == 0 ? "" : $"_q{delay}");

    private void WriteSum(CodeWriter code, int output, Sum sum)
    {
        string name = Name(output, sum), range = $"[{sum.Bits - 1}:0]";
        string head = pipelined && sum.Term > 0
            ? $"reg  {range} {name};\nalways @(posedge clk_i) {name} <="
            : $"wire {range} {name} =";
        code.Line($"\n{head} {sum.Bits}'d{sum.Constant & ((1L << sum.Bits) - 1)}"
            + string.Concat(sum.Rows.Select(row => $"\n    + {Text(output, row, pipelined ? degree - sum.Degree : 0)}"))
            + ";");
    }

    private string Text(int output, Row row, int delay)
    {
        string input = Delayed(row.Input, delay);
        int top = inputBits[row.Input] - 1;
        string bits = row.Child is not { } child
            ? $"{input}[{top}:{top + 1 - row.Width}]"
            : $"({Name(output, child)}[{child.Bits - 1}:{child.Bits - row.Width}] & "
                + $"{{{row.Width}{{{(row.GateBit == 0 ? "~" : "")}{input}[{top - row.GateBit}]}}}})";
        string flip = row.Flip == 0 ? "" : $" ^ {row.Width}'h{row.Flip:x}";
        return $"{{{bits}{flip}{(row.Lift == 0 ? "" : $", {row.Lift}'d0")}}}";
    }
}
