using LeNet.Data;
using LeNet.Inference;

namespace LeNet.Tests;

public class NetworkTests
{
    [Fact]
    public void SoftmaxMatchesItsDefinition()
    {
        var random = new Random(1);
        List<float> errors = [];
        for (int trial = 0; trial < 500; trial++)
        {
            float[] logits = [.. Enumerable.Range(0, 10).Select(_ => 20 + (trial / 25f * random.NextSingle()))];
            float[] exact = [.. logits.Select(z => (float)(Math.Exp(z) / logits.Sum(other => Math.Exp(other))))];
            Assert.Equal(exact, Arithmetic.Float.Softmax(logits), (a, b) => Math.Abs(a - b) < 1e-5);
            errors.AddRange(Arithmetic.Smurf.Softmax(logits).Zip(exact, (a, b) => Math.Abs(a - b)));
        }

        Assert.InRange(errors.Average(), 0.001, 0.02);
    }

    [Fact]
    public void SmurfRowsActivateAsTheCircuitDoesClockByClock()
    {
        float[] values = [.. Enumerable.Range(-300, 601).Select(step => step / 100f)];
        float[] results = new float[values.Length];
        Arithmetic.Smurf.Activation(values, results);
        Assert.Equal(values.Select(Stepped), results);
        Assert.Equal(values.Select(Functions.Activation), results, (a, b) => Math.Abs(a - b) < 0.1);

        static float Stepped(float x)
        {
            var machine = new Functions.ActivationSmurf.Machine(Functions.ActivationSmurf.Encode(0, x));
            for (int clock = 0; clock < 64; clock++)
            {
                machine.Step();
            }

            Assert.True(machine.Done);
            return (float)Functions.ActivationSmurf.Decode(machine.Count);
        }
    }

    [Fact]
    public void TheClassComesFromTheSoftmaxAndNotFromTheLogits()
    {
        // The logits are the last biases, and these two are closer than the circuit's input can resolve.
        var model = new Model();
        (model.Dense[^1].Biases[3], model.Dense[^1].Biases[8]) = (5, 5.0001f);
        byte[] blank = new byte[Digits.Area];
        Assert.Equal(8, new Network(model, Arithmetic.Float).Classify(blank));
        Assert.Equal(3, new Network(model, Arithmetic.SmurfActivations).Classify(blank));
    }
}
