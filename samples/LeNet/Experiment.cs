using System.Numerics.Tensors;
using LeNet.Data;
using LeNet.Inference;
using LeNet.Training;

namespace LeNet;

/// <summary>Trains one network, checks the Hartley convolution on it, and scores it in each arithmetic.</summary>
internal sealed class Experiment(Options options, TextWriter output)
{
    // The last twelfth of the training set, 5,000 digits of MNIST, is never trained on.
    private const int HeldOutShare = 12;
    private const int CheckedDigits = 100;

    // Logits are of order 1, and single precision loses a few millionths of that.
    private const float LogitTolerance = 1e-4f;

    public Score[] Run(string folder)
    {
        Digits all = MnistFolder.Read(folder, MnistFolder.Training);
        int heldOutCount = all.Count / HeldOutShare;
        if (heldOutCount == 0)
        {
            throw new InvalidDataException(
                $"{folder} has {all.Count} training digits, too few to hold any out. Use at least {HeldOutShare}.");
        }

        Digits training = all.Slice(0, all.Count - heldOutCount);
        Digits heldOut = all.Slice(training.Count, heldOutCount);
        Digits scored = options.Validation ? heldOut : MnistFolder.Read(folder, MnistFolder.Test);
        Model model = options.Load is null ? Train(training, heldOut) : ModelFile.Load(options.Load);
        CheckHartley(model, heldOut);

        output.WriteLine($"Scoring {scored.Count:N0} {(options.Validation ? "held-out" : "test")} digits");
        Arithmetic[] rows = [Arithmetic.Float, Arithmetic.SmurfActivations, Arithmetic.Hsc, Arithmetic.Smurf];
        return Array.ConvertAll(rows, arithmetic => Score(model, arithmetic, scored));
    }

    private Model Train(Digits training, Digits heldOut)
    {
        if (options.Save is not null)
        {
            ModelFile.CheckDestination(options.Save);
        }

        int epochs = options.Epochs ?? (options.Quick ? QuickRun.Epochs : Options.FullEpochs);
        output.WriteLine($"Training on {training.Count:N0} digits, with {heldOut.Count:N0} held out");
        var trainer = new Trainer(options.Threads, options.Seed ?? Options.DefaultSeed);
        Timing time = Timing.Of(() => trainer.Train(training, epochs, (epoch, loss) =>
        {
            int[] classes = Classify(new Network(trainer.Model, Arithmetic.Float), heldOut, 0, heldOut.Count);
            double percent = new Score(Arithmetic.Float, classes, heldOut.Labels).Percent;
            output.WriteLine($"  epoch {epoch,2} of {epochs}: loss {loss:F4}, held-out accuracy {percent:F2}%");
        }));
        output.WriteLine($"Trained in {time}");
        if (options.Save is not null)
        {
            ModelFile.Save(trainer.Model, options.Save);
        }

        return trainer.Model;
    }

    private void CheckHartley(Model model, Digits digits)
    {
        Network direct = new(model, Arithmetic.Float);
        Network hartley = new(model, Arithmetic.ExactHartley);
        float worst = 0;
        for (int index = 0; index < Math.Min(CheckedDigits, digits.Count); index++)
        {
            float[] differences = direct.Logits(digits.Image(index));
            TensorPrimitives.Subtract(differences, hartley.Logits(digits.Image(index)), differences);
            worst = Math.Max(worst, Math.Abs(TensorPrimitives.MaxMagnitude(differences)));
        }

        string finding = $"In floating point, Hartley and direct convolution give logits up to {worst:0.0e0} apart";
        output.WriteLine(worst <= LogitTolerance
            ? finding
            : throw new CheckException($"{finding}, where rounding explains {LogitTolerance:0e0}."));
    }

    private Score Score(Model model, Arithmetic arithmetic, Digits digits)
    {
        const int Marks = 10;
        output.Write($"  {arithmetic.Name,-18}");
        List<int> classes = [];
        Timing time = Timing.Of(() =>
        {
            var network = new Network(model, arithmetic);
            for (int mark = 0; mark < Marks; mark++)
            {
                classes.AddRange(Classify(network, digits, classes.Count, digits.Count * (mark + 1) / Marks));
                output.Write('.');
            }
        });

        var score = new Score(arithmetic, [.. classes], digits.Labels);
        output.WriteLine($" {score.Percent,6:F2}% in {time}");
        return score;
    }

    private int[] Classify(Network network, Digits digits, int start, int end)
    {
        int[] classes = new int[end - start];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = options.Threads };
        Parallel.For(start, end, parallel, index => classes[index - start] = network.Classify(digits.Image(index)));
        return classes;
    }
}
