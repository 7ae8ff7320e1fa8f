using SmurfGen.Core.Backends.Software;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Circuits.Ports;
using SmurfGen.Core.Numerics;
using static SmurfGen.Tests.Hardware.SoftwareModels;

namespace SmurfGen.Tests.Hardware;

/// <summary>Raw results must be the stepper's, and values the generated C#'s.</summary>
public class SoftwareModelTests
{
    private static readonly Lazy<(ModelCalls[] Models, string[] Lines)> Truth = new(() =>
    {
        (ModelCalls Model, string[] Lines)[] all =
            [.. Enumerable.Range(-9, 9 + (2 * RandomCircuit.Kinds)).Select(Case)];
        CircuitInput[] valued =
            [.. all.Where(one => one.Model.Values.Length > 0).SelectMany(one => one.Model.Design.Circuit.Inputs)];
        Assert.Contains(valued, port => port.Format is null);
        Assert.Contains(valued, port => port.Encoding.Min < 0);
        return ([.. all.Select(one => one.Model)], [.. all.SelectMany(one => one.Lines)]);
    });

    [TheoryNeeding("gcc", "g++")]
    [InlineData("gcc", "-std=c99 -fsanitize=undefined -fsanitize-undefined-trap-on-error")]
    [InlineData("g++", "-std=c++11 -O1 -fexpensive-optimizations -march=native -ffp-contract=fast")]
    public void CAgreesBitForBit(string compiler, string flags) =>
        Assert.Equal(Truth.Value.Lines, RunC(Truth.Value.Models, compiler, flags.Split(' ')));

    [TheoryNeeding(Python)]
    [InlineData(false)]
    [InlineData(true)]
    public void PythonAgreesBitForBit(bool arrays) =>
        Assert.Equal(Truth.Value.Lines, RunPython(Truth.Value.Models, arrays));

    [FactNeeding(Python)]
    public void PythonBroadcastsAndRefusesWhatFitsNoPort()
    {
        RandomCircuit random = Enumerable.Range(0, 999).Select(seed => new RandomCircuit(seed, inputs: 2)).First(made =>
            made.Block is { Datapath.CodeBits: 4, Inputs: [ScaledInput, ScaledInput] }
                && made.Block.Outputs is [{ Port: ScaledResult } only]
                && only.Entries.Distinct().Count() > 2);
        using var folder = new TempFolder();
        new ModelCalls(random.Design, random.Options, [], []).Write(folder, PythonModel.Language);
        Assert.Equal(new ProgramResult(0, "", ""), Programs.Run(folder.Path, Python, "-Werror", "-c", """
            import numpy as np
            from C_FSmurf import *
            few = np.arange(16, dtype=np.uint8)
            table = [[evaluate_raw(a, b) for b in few] for a in range(16)]
            assert len(np.unique(table)) > 1 and type(table[0][0]) is int
            assert evaluate_raw(few[:, None], few).tolist() == table
            assert evaluate_raw(np.tile(few, 3)[:, None], few).tolist() == table * 3
            assert evaluate_raw(x1=list(range(16)), x0=3).tolist() == table[3]
            assert evaluate(np.float32([[0.3]]), 1).tolist() == [[evaluate(np.float32(0.3), 1)]]
            assert evaluate([], 0).shape == evaluate_raw([], 0).shape == (0,)
            for wrong, kind in [(16, ValueError), ([0, -1], ValueError), (0.5, TypeError), ([0.5], TypeError)]:
                try:
                    print(evaluate_raw(0, wrong))
                except kind as error:
                    assert str(error).startswith("x1 must be")
            """));
    }

    private static (ModelCalls, string[]) Case(int seed)
    {
        var random = new RandomCircuit(seed);
        int[][] raw = RandomCircuit.RawInputs(random.Circuit, 18)[^20..];

        // Compiling C# is slow, and values differ only by their ports.
        Smurf? smurf =
            random.Circuit.Clocks <= 16 && seed is >= 0 and < RandomCircuit.Kinds ? RandomExample.Untuned(seed) : null;
        double[][] values = smurf is null ? [] : Values(random.Circuit, new Random(seed));
        return (
            new ModelCalls(random.Design, random.Options with { QualifiedName = [$"M{seed + 9}"] }, raw, values),
            [
                .. RandomCircuit.Stepped(random.Circuit, raw).Select(Line),
                .. values.Select(point => Line(smurf!.Evaluate(point))),
            ]);
    }

    /// <summary>Ties and their neighbours, within the domain and beyond it, and numbers that are none.</summary>
    private static double[][] Values(Circuit circuit, Random random)
    {
        double[] strange = [double.NaN, double.NegativeInfinity, double.PositiveInfinity, 1e308, -0.0, -1e-320];
        return Arrays.Of(150, _ => circuit.Inputs.Select(Value).ToArray());

        double Value(CircuitInput port)
        {
            (double low, double scale, int min, int max) = port.Encoding;
            double tie = low + (random.Next((2 * min) - 3, (2 * max) + 4) / 2.0 / scale);
            return random.Next(12) == 0
                ? strange[random.Next(strange.Length)]
                : ((double[])[tie, tie, Math.BitIncrement(tie), Math.BitDecrement(tie)])[random.Next(4)];
        }
    }
}
