using System.Numerics.Tensors;
using LeNet.Data;

namespace LeNet.Training;

/// <summary>Trains LeNet-5 in floating point. The result depends on the seed, not on the number of threads.</summary>
/// <remarks>TorchSharp is not used because its native library needs GLIBCXX_3.4.32, which Debian 12 lacks.</remarks>
internal sealed class Trainer
{
    // A batch is split into this many parts, each with its own random numbers, which may run in parallel.
    private const int Parts = 2;
    private const int BatchSize = Parts * Stage.Lanes;

    private const float PeakRate = 0.005f;
    private const float WeightDecay = 0.05f;

    private readonly Random random;
    private readonly ParallelOptions parallel;
    private readonly (Backpropagation Pass, Random Random)[] parts = new (Backpropagation, Random)[Parts];
    private readonly AdamW[] optimizers;

    public Trainer(int threads, int seed)
    {
        random = new Random(seed);
        parallel = new ParallelOptions { MaxDegreeOfParallelism = threads };
        Model = Model.Random(random);
        optimizers = [.. Model.Parameters.Select(values => new AdamW(values, WeightDecay))];
        for (int part = 0; part < Parts; part++)
        {
            parts[part] = (new Backpropagation(Model), new Random(random.Next()));
        }
    }

    public Model Model { get; }

    /// <summary>Runs the epochs, reporting each one's number and mean loss.</summary>
    public void Train(Digits digits, int epochs, Action<int, double> report)
    {
        int batches = (digits.Count + BatchSize - 1) / BatchSize;
        int[] order = [.. Enumerable.Range(0, batches * BatchSize).Select(index => index % digits.Count)];
        for (int epoch = 0; epoch < epochs; epoch++)
        {
            random.Shuffle(order);
            double loss = 0;
            foreach ((int batch, int[] chosen) in order.Chunk(BatchSize).Index())
            {
                loss += Step(digits, chosen, Rate((epoch + ((batch + 0.5f) / batches)) / epochs));
            }

            report(epoch + 1, loss / order.Length);
        }
    }

    // Rises over the first tenth of training and then falls to zero.
    private static float Rate(float progress) => PeakRate * Math.Min(progress / 0.1f, (1 - progress) / 0.9f);

    private double Step(Digits digits, int[] chosen, float rate)
    {
        double[] losses = new double[Parts];
        Parallel.For(0, Parts, parallel, part =>
        {
            (Backpropagation pass, Random partRandom) = parts[part];
            float[] map = new float[Model.InputSide * Model.InputSide];
            for (int lane = 0; lane < Stage.Lanes; lane++)
            {
                int index = chosen[(part * Stage.Lanes) + lane];
                Distortion.Apply(digits.Image(index), map, partRandom);
                pass.Load(lane, map, digits.Labels[index]);
            }

            losses[part] = pass.Run();
        });

        foreach ((int index, float[] sum) in parts[0].Pass.Gradient.Parameters.Index())
        {
            for (int part = 1; part < Parts; part++)
            {
                TensorPrimitives.Add(sum, parts[part].Pass.Gradient.Parameters.ElementAt(index), sum);
            }

            // Adam ignores the gradient's scale, so the sum over the batch serves as well as the mean.
            optimizers[index].Step(sum, rate);
        }

        return losses.Sum();
    }
}
