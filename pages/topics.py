from sketchviz.ui.topics import show

if __name__ == "__main__":
    show()
