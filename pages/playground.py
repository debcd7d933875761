from sketchviz.ui.playground import show

if __name__ == "__main__":
    show()
