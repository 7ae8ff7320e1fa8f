using LeNet.Data;
using LeNet.Inference;
using LeNet.Training;

namespace LeNet.Tests;

public class TrainingTests
{
    private readonly Digits digits = DrawnDigits.Draw(Stage.Lanes, seed: 1);

    // The loss is worked out from the inference code, which shares no arithmetic with training.
    [Fact]
    public void BackpropagationMatchesFiniteDifferences()
    {
        var model = Model.Random(new Random(2));
        foreach (Layer layer in model.Layers)
        {
            // Blank paper would otherwise sit exactly on the activation's corner.
            Array.Fill(layer.Biases, 0.1f);
        }

        var pass = new Backpropagation(model);
        for (int lane = 0; lane < Stage.Lanes; lane++)
        {
            pass.Load(lane, Network.Pad(digits.Image(lane)), digits.Labels[lane]);
        }

        Assert.Equal(Loss(model), pass.Run(), 1e-3);
        foreach ((float[] values, float[] gradient) in model.Parameters.Zip(pass.Gradient.Parameters))
        {
            // Along its own direction a gradient's length is the slope, and any wrong entry spoils that.
            const float Step = 1e-3f;
            float length = MathF.Sqrt(gradient.Sum(g => g * g));
            float[] start = [.. values];
            double slope = (LossAt(Step) - LossAt(-Step)) / (2 * Step);
            Assert.Equal(1, slope / length, 0.02);
            start.CopyTo(values, 0);

            double LossAt(float distance)
            {
                start.Zip(gradient, (value, g) => value + (distance * g / length)).ToArray().CopyTo(values, 0);
                return Loss(model);
            }
        }
    }

    [Fact]
    public void ASteadyGradientMovesAdamByItsRate()
    {
        float[] parameters = [1, 1];
        var optimizer = new AdamW(parameters, decay: 0.5f);
        optimizer.Step([300, -0.02f], rate: 0.1f);
        optimizer.Step([300, -0.02f], rate: 0.1f);
        Assert.Equal((((1 * 0.95) - 0.1) * 0.95) - 0.1, parameters[0], 1e-4);
        Assert.Equal((((1 * 0.95) + 0.1) * 0.95) + 0.1, parameters[1], 1e-4);
    }

    [Fact]
    public void TheSeedDecidesTheNetworkAndTheThreadsDoNot()
    {
        Assert.Equal(Train(threads: 1, seed: 1), Train(threads: 2, seed: 1));
        Assert.NotEqual(Train(threads: 1, seed: 1), Train(threads: 1, seed: 2));

        float[] Train(int threads, int seed)
        {
            var trainer = new Trainer(threads, seed);
            trainer.Train(digits, epochs: 3, (_, _) => { });
            return [.. trainer.Model.Parameters.SelectMany(values => values)];
        }
    }

    private double Loss(Model model)
    {
        var network = new Network(model, Arithmetic.Float);
        return Enumerable.Range(0, digits.Count).Sum(index =>
        {
            double[] logits = [.. network.Logits(digits.Image(index)).Select(logit => (double)logit)];
            return Math.Log(logits.Sum(Math.Exp))
                - ((1 - Backpropagation.LabelSmoothing) * logits[digits.Labels[index]])
                - (Backpropagation.LabelSmoothing * logits.Average());
        });
    }
}
