using System.Numerics.Tensors;
using LeNet.Data;

namespace LeNet.Training;

/// <summary>The cross-entropy of <see cref="Stage.Lanes"/> digits, and its gradient in every parameter.</summary>
internal sealed class Backpropagation
{
    /// <summary>The share of each label's probability that is spread evenly over all classes.</summary>
    public const float LabelSmoothing = 0.05f;

    private readonly Signal images = new(Model.InputSide * Model.InputSide * Stage.Lanes);
    private readonly int[] labels = new int[Stage.Lanes];
    private readonly List<Stage> stages = [];

    public Backpropagation(Model model)
    {
        int side = Model.InputSide;
        foreach ((Layer layer, Layer gradient) in model.Layers.Zip(Gradient.Layers))
        {
            bool isDense = layer.FilterSide == 1;
            stages.Add(new LinearStage(Last, isDense ? 1 : side, layer, gradient, isFirst: stages.Count == 0));
            if (layer != model.Dense[^1])
            {
                stages.Add(new ActivationStage(Last));
            }

            if (!isDense)
            {
                stages.Add(new PoolStage(Last, layer.OutputSide(side)));
                side = layer.OutputSide(side) / 2;
            }
        }
    }

    /// <summary>The gradient that <see cref="Run"/> last found.</summary>
    public Model Gradient { get; } = new();

    private Signal Last => stages.Count == 0 ? images : stages[^1].Output;

    public void Load(int lane, ReadOnlySpan<float> map, int label)
    {
        labels[lane] = label;
        for (int pixel = 0; pixel < map.Length; pixel++)
        {
            images.Values[(pixel * Stage.Lanes) + lane] = map[pixel];
        }
    }

    /// <summary>Sets <see cref="Gradient"/> and gives the loss, both summed over the loaded digits.</summary>
    public double Run()
    {
        foreach (Stage stage in stages)
        {
            stage.Forward();
        }

        double loss = Enumerable.Range(0, Stage.Lanes).Sum(CrossEntropy);
        for (int stage = stages.Count - 1; stage >= 0; stage--)
        {
            stages[stage].Backward();
        }

        return loss;
    }

    // The gradient in a logit is its probability less its target.
    private double CrossEntropy(int lane)
    {
        float[] logits = [.. Enumerable.Range(0, Digits.Classes).Select(c => Last.Values[(c * Stage.Lanes) + lane])];
        float largest = TensorPrimitives.Max(logits);
        double offset = largest + Math.Log(logits.Sum(logit => Math.Exp(logit - largest)));
        double loss = 0;
        for (int c = 0; c < logits.Length; c++)
        {
            float target = (LabelSmoothing / Digits.Classes) + (c == labels[lane] ? 1 - LabelSmoothing : 0);
            Last.Gradients[(c * Stage.Lanes) + lane] = (float)Math.Exp(logits[c] - offset) - target;
            loss -= target * (logits[c] - offset);
        }

        return loss;
    }
}
